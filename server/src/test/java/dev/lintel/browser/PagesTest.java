package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.WebElement;

/** Every page, as Chromium draws it: wide and light in English, narrow and dark in German. */
class PagesTest extends ServerTest {
  private String variant;

  @ParameterizedTest
  @CsvSource({"en, 1100, light", "de, 320, dark"})
  void everyPageIsAccessibleAndFitsTheScreen(String language, int width, String scheme)
      throws IOException {
    User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
    variant = language + "-" + scheme;
    try (Chromium chromium = new Chromium()) {
      chromium.screen(width, 760, scheme);
      String scope = "openid profile email offline_access orders";
      chromium.driver.get(node.app("partner").url("ui_locales", language, "scope", scope));
      inspect(chromium, "signin", "#password");
      assertThat(chromium.find("html").getDomAttribute("lang")).isEqualTo(language);
      chromium.signIn(new User(user.username(), "wrong"));
      inspect(chromium, "signin-failed", "[role=alert]");
      chromium.find("#password").sendKeys(user.password() + "\n");
      inspect(chromium, "tenant", "button[value=north]").click();
      inspect(chromium, "profile", "button[value=staff]").click();
      inspect(chromium, "consent", "button[value=allow]");

      chromium.driver.get(
          publicApp.url(
              "ui_locales",
              language,
              "redirect_uri",
              "com.example.app:/callback",
              "profile",
              "staff"));
      inspect(chromium, "continue", "button[value=allow]");
      chromium.driver.get(
          shop.url("ui_locales", language, "redirect_uri", "https://wrong.example/"));
      inspect(chromium, "error", ".technical");
      chromium.driver.get(node.issuer());
      inspect(chromium, "playground", "#sign-in").click();
      chromium.find("button[value=south]").click();
      inspect(chromium, "playground-tokens", "#id-token");
      chromium.driver.get(node.issuer() + "/connect/logout?ui_locales=" + language);
      inspect(chromium, "logout", "button[value=allow]").click();
      inspect(chromium, "signed-out", "main:not(:has(form))");

      chromium.driver.get(shop.url("ui_locales", language, "prompt", "create"));
      chromium.find("#email").sendKeys("nonsense\n");
      inspect(chromium, "registration", ".fault");
      chromium.driver.get(shop.url("ui_locales", language));
      chromium.find("footer a").click();
      inspect(chromium, "recovery", "form[action$=send-code] #username")
          .sendKeys(user.email() + "\n");
      inspect(chromium, "code", "#code").sendKeys(mailbox.next(user.email()).code() + "\n");
      chromium.find("#password").sendKeys("password123\n");
      inspect(chromium, "new-password", ".fault");
      chromium.driver.get(node.issuer() + "/dev/mail");
      inspect(chromium, "dev-mail", "h1");
    }
  }

  private WebElement inspect(Chromium chromium, String page, String landmark) throws IOException {
    WebElement element = chromium.find(landmark);
    chromium.photograph(page + "-" + variant);
    assertThat(chromium.find("body").getText()).as(page).doesNotContain("??");
    assertThat(chromium.accessibilityViolations()).as(page).isEmpty();
    assertThat(chromium.policyViolations()).as(page).isEmpty();
    assertThat(
            chromium.driver.executeScript(
                "return document.documentElement.scrollWidth <= innerWidth"))
        .as(page + " needs no sideways scrolling")
        .isEqualTo(true);
    return element;
  }
}
