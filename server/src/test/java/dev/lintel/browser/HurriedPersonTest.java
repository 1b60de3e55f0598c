package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticator;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** In Chromium on a slow network, someone clicks every button twice, reloads and goes back. */
@Tag("browser")
class HurriedPersonTest extends ServerTest {
  private static final String ACCOUNT = node.issuer() + "/account";
  private static final String PRIMARY = "button.primary";

  @AutoClose private final Chromium chromium = new Chromium();
  private final Inspector pages = new Inspector(chromium, "hurried");
  private final User user = User.fresh();

  @BeforeEach
  void slowPhone() {
    chromium.screen(360, 760, "light");
    chromium.latency(250);
  }

  @Test
  void fromRegistrationToDeletion() throws IOException {
    chromium.driver.get(ACCOUNT + "/authenticator");
    chromium.click(By.linkText("Create an account"));
    send("#email", user.email());
    chromium.driver.navigate().refresh();
    send("#code", mailbox.next(user.email()).code());
    send("#password", user.password());

    String key = chromium.find("#seed").getText();
    chromium.driver.navigate().refresh();
    assertThat(chromium.find("#seed").getText()).isEqualTo(key);
    send("#code", new AuthenticatorApp(key).code(clock.instant()));
    String codes = pages.inspect("account-recovery-codes", ".codes").getText();
    chromium.driver.navigate().refresh();
    assertThat(chromium.find(".codes").getText()).isEqualTo(codes);
    chromium.driver.navigate().back();
    chromium.awaitText("main", "Unused recovery codes: 10");

    chromium.driver.get(ACCOUNT + "/password");
    clock.advanceSeconds(601);
    send("#password", "plinth marmalade 42");
    pages.inspect("confirm", "#username[readonly]");
    send("#password", user.password());
    pages.inspect("second-factor", "a[href*=lost-factor]").click();
    chromium.awaitText("h1", "Lost your");
    pages.inspect("lost-factor", "#code");
    send("#code", codes.lines().findFirst().orElseThrow());
    pages.inspect("account-unsent", "[role=status]");
    send("#password", "plinth marmalade 42");
    chromium.awaitText("main", "Saved.");

    chromium.driver.get(ACCOUNT + "/authenticator");
    chromium.awaitText("main", "Unused recovery codes: 9");
    chromium.clickTwice("button[value=remove]");
    pages.inspect("account-remove", "h1");
    chromium.clickTwice("button.danger");
    chromium.awaitText("main", "Saved.");
    chromium.driver.navigate().back();
    chromium.awaitText("main", "no longer there");

    String address = User.fresh().email();
    chromium.driver.get(ACCOUNT + "/email");
    send("#email", address);
    chromium.driver.navigate().refresh();
    send("#code", mailbox.next(address).code());
    chromium.awaitText("main", "Saved.");

    chromium.driver.get(ACCOUNT + "/data");
    pages.inspect("account-data", "[name=sure]").click();
    chromium.clickTwice("button.danger");
    chromium.awaitText("h1", "Your account is deleted");
    assertThat(
            database.column(
                "select kind from messages where recipient = ? order by position", address))
        .containsExactly("new_contact", "account_deleted");
  }

  @Test
  void aPasskeyIsAddedAndUndoneAndAMailedCodeSignsIn() throws IOException {
    node.apply(user.manifest(""));
    chromium.driver.get(ACCOUNT + "/passkeys");
    chromium.signIn(user);
    chromium.find("#name").sendKeys("Laptop");
    VirtualAuthenticator device =
        chromium.driver.addVirtualAuthenticator(
            new VirtualAuthenticatorOptions()
                .setTransport(VirtualAuthenticatorOptions.Transport.INTERNAL)
                .setHasResidentKey(true)
                .setHasUserVerification(true)
                .setIsUserVerified(true));
    chromium.clickTwice("form.passkey button");
    chromium.find(".codes");
    chromium.driver.removeVirtualAuthenticator(device);
    chromium.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    chromium.driver.get(ACCOUNT + "/data");
    chromium.signIn(user);
    chromium.click(By.linkText("Lost it?"));
    chromium.clickTwice("button.danger");
    pages.inspect("lost-factor-waiting", "[role=status]");

    chromium.driver.get(mailbox.next(user.email(), "A passkey was added").link());
    pages.inspect("account-undo", PRIMARY);
    chromium.clickTwice(PRIMARY);
    chromium.awaitText("h1", "The change is undone");

    chromium.click(By.linkText("Sign in"));
    chromium.click(By.linkText("Get a code by mail"));
    send("#email", user.email());
    send("#code", mailbox.next(user.email(), "Your code").code());
    chromium.awaitText("h1", "Your account");
  }

  private void send(String field, String text) {
    chromium.find(field).sendKeys(text);
    chromium.clickTwice(PRIMARY);
  }
}
