package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.clients.Client;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every page, as Chromium draws it: wide and light in English, narrow and dark in German. */
@Tag("browser")
class PagesTest extends ServerTest {
  @ParameterizedTest
  @CsvSource({"en, 1100, light", "de, 320, dark"})
  void everyPageIsAccessibleAndFitsTheScreen(String language, int width, String scheme)
      throws IOException {
    User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
    try (Chromium chromium = new Chromium()) {
      Inspector pages = new Inspector(chromium, language + "-" + scheme);
      chromium.screen(width, 760, scheme);
      String scope = "openid profile email offline_access orders";
      chromium.driver.get(node.app("partner").url("ui_locales", language, "scope", scope));
      pages.inspect("signin", "#password");
      assertThat(chromium.find("html").getDomAttribute("lang")).isEqualTo(language);
      chromium.signIn(new User(user.username(), "wrong"));
      pages.inspect("signin-failed", "[role=alert]");
      chromium.find("#password").sendKeys(user.password() + "\n");
      pages.inspect("tenant", "button[value=north]").click();
      pages.inspect("profile", "button[value=staff]").click();
      pages.inspect("consent", "button[value=allow]");

      chromium.driver.get(
          publicApp.url(
              "ui_locales",
              language,
              "redirect_uri",
              "com.example.app:/callback",
              "profile",
              "staff"));
      pages.inspect("continue", "button[value=allow]");
      node.apply(
          "clients: [{client_id: tv, client_name: Television, token_endpoint_auth_method: none, scope: openid email, grant_types: ['"
              + Client.DEVICE_CODE
              + "']}]");
      String code =
          node.post(
                  "/oauth2/device_authorization",
                  "client_id=tv&scope=email&profile=staff&ui_locales=" + language)
              .text("user_code");
      chromium.driver.get(node.issuer() + "/device?user_code=WRONG&ui_locales=" + language);
      pages.inspect("device-code", "#user_code").clear();
      chromium.find("#user_code").sendKeys(code + "\n");
      pages.inspect("device", "button[value=allow]").click();
      pages.inspect("device-connected", "main:not(:has(form))");
      String stranger =
          node.post(
                  "/oauth2/register",
                  Api.json("{'client_name': 'Assistant', 'redirect_uris': ['%s']}", App.CALLBACK),
                  "Content-Type",
                  "application/json")
              .expect(201)
              .text("client_id");
      chromium.driver.get(node.app(stranger).url("ui_locales", language, "profile", "staff"));
      pages.inspect("consent-unvetted", ".banner");
      chromium.driver.get(
          shop.url("ui_locales", language, "redirect_uri", "https://wrong.example/"));
      pages.inspect("error", ".technical");
      chromium.driver.get(node.issuer());
      pages.inspect("playground", "#sign-in").click();
      // No picker: the session has kept the tenant and profile in which the device was approved.
      pages.inspect("playground-tokens", "#id-token");
      chromium.driver.get(node.issuer() + "/connect/logout?ui_locales=" + language);
      pages.inspect("logout", "button[value=allow]").click();
      pages.inspect("signed-out", "main:not(:has(form))");

      chromium.driver.get(shop.url("ui_locales", language, "prompt", "create"));
      chromium.find("#email").sendKeys("nonsense\n");
      pages.inspect("registration", ".fault");
      chromium.driver.get(shop.url("ui_locales", language));
      chromium.find("footer a").click();
      pages.inspect("recovery", "form[action$=send-code] #username").sendKeys(user.email() + "\n");
      pages.inspect("code", "#code").sendKeys(mailbox.next(user.email()).code() + "\n");
      chromium.find("#password").sendKeys("password123\n");
      pages.inspect("new-password", ".fault");
      chromium.driver.get(shop.url("ui_locales", language, "prompt", "login"));
      chromium.find(".ways a").click();
      pages.inspect("email-code", "#email");
      chromium.driver.get(node.issuer() + "/dev/mail");
      pages.inspect("dev-mail", "h1");
    }
  }
}
