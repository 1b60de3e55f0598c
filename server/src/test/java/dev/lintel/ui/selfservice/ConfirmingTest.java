package dev.lintel.ui.selfservice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SecurityKey;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Ten minutes after a sign-in, the pages that secure the account ask who is there. */
class ConfirmingTest extends ServerTest {
  private final User user = node.user(Fixture.NORTH);

  @Test
  void thePageSaysWhyNamesTheAccountAndTakesNoOther() {
    User other = node.user();
    SecurityKey key = new SecurityKey();
    key.add(node.browser().open(node.issuer() + "/account/passkeys").signIn(other));
    open("").signIn(user);
    clock.advanceSeconds(601);

    Screen asked = open("/data");

    assertThat(asked.text())
        .contains("Confirm that it is you", user.email(), "too long ago")
        .doesNotContain("Create an account", "passkey");
    assertThat(asked.signIn(other).alert()).contains("not the account");
    assertThat(asked.follow("code by mail").submit("email", other.email()).alert())
        .contains("not the account");
    assertThat(asked.follow("Forgot").submit("username", other.email()).alert())
        .contains("not the account");
    Screen withPasskey = shop.open(browser, "prompt", "login");
    withPasskey =
        new Screen(
            browser,
            withPasskey.url(),
            new Reply(
                200,
                withPasskey.reply().headers(),
                withPasskey
                    .reply()
                    .body()
                    .replace(
                        withPasskey.hiddenFields().get("request"),
                        asked.hiddenFields().get("request"))));
    assertThat(key.use(withPasskey).alert()).contains("not the account");
    assertThat(asked.signIn(user).text()).contains("Delete my account", user.email());
  }

  @Test
  void aLateFormComesBackWithWhatWasTypedAndSaysThatNothingWasChanged() {
    String address = User.fresh().email();
    Screen form = open("/email").signIn(user);
    clock.advanceSeconds(601);

    Screen again = form.submit("email", address).signIn(user);

    assertThat(again.text()).contains("nothing has been changed yet");
    assertThat(again.html().expectFirst("#email").val()).isEqualTo(address);
    Screen forCode = again.submit("email", address);
    String code = mailbox.next(address).code();
    clock.advanceSeconds(601);
    assertThat(forCode.submit("code", code).signIn(user).submit("code", code).text())
        .contains("Saved.", address);
  }

  @Test
  void aLateSetUpKeepsTheKeyThatWasScanned() {
    Screen setup = open("/authenticator").signIn(user);
    clock.advanceSeconds(601);

    assertThat(AuthenticatorApp.from(setup.submit("code", "123456").signIn(user)))
        .isEqualTo(AuthenticatorApp.from(setup));
  }

  @Test
  void aFormOfOneAccountDoesNothingToTheNextThatSignsIn() {
    Screen form = open("/data").signIn(user);
    clock.advanceSeconds(601);
    Screen asked = open("/data");
    shop.open(browser, "prompt", "login").signIn(node.user());

    assertThat(form.submitTo("/delete", "sure", "on").text())
        .contains("Your account", "earlier sign-in");
    assertThat(asked.reload().title()).isEqualTo("Your account");
  }

  @Test
  void leavingNamesTheAccountAndDeletionIsMailed() {
    assertThat(open("/leave?tenant=north").signIn(user).text())
        .contains("Leave North School?", user.email());

    open("/data").submitTo("/delete", "sure", "on");

    assertThat(mailbox.next(user.email()).subject()).isEqualTo("Your Lintel account is deleted");
  }

  @Test
  void theLanguageOfTheAccountOrOfTheAppLastsToTheEnd() {
    shop.open(browser, "ui_locales", "de").signIn(user);
    Screen question = shop.logout(browser);
    assertThat(language(question)).isEqualTo("de");
    assertThat(language(question.choose("decision", "allow"))).isEqualTo("de");

    node.apply(user.manifest("locale: de"));
    Browser other = node.browser();
    other.open(node.issuer() + "/account").signIn(user);
    assertThat(language(shop.logout(other).choose("decision", "allow"))).isEqualTo("de");
    other.open(node.issuer() + "/account").signIn(user);
    clock.advanceSeconds(601);
    Screen asked = other.open(node.issuer() + "/account/data");
    assertThat(language(asked)).isEqualTo("de");
    assertThat(language(asked.signIn(user).submitTo("/delete", "sure", "on"))).isEqualTo("de");
  }

  @Test
  void codesForANewAddressAreOnRecordAndTheLastWrongOneLeadsToANewOne() {
    UUID id = shop.tokens(shop.open(browser).signIn(user)).userId();
    String address = User.fresh().email();
    Screen page = open("/email").submit("email", address);
    int code = Integer.parseInt(mailbox.next(address).code());

    for (int i = 1; i <= 5; i++) {
      page = page.submit("code", "%06d".formatted((code + i) % 1_000_000));
    }

    assertThat(page.alert()).contains("last try");
    assertThat(page.html().expectFirst("#email").val()).isEqualTo(address);
    assertThat(
            database.column(
                "select action from audit_events where user_id = ? and action like 'code.%' order by id",
                id))
        .hasSize(6)
        .startsWith("code.requested", "code.failed");
  }

  private static String language(Screen page) {
    return page.html().expectFirst("html").attr("lang");
  }

  private Screen open(String route) {
    return browser.open(node.issuer() + "/account" + route);
  }
}
