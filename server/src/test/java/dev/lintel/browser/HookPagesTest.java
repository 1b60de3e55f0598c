package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.HookService;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;

/** What a person and an operator see of a hook, in Chromium. */
@Tag("browser")
class HookPagesTest extends ServerTest {
  @ParameterizedTest
  @CsvSource({"en, light", "de, dark"})
  void aHurriedPersonIsRefusedOnceAndFindsTheWayOn(String language, String scheme)
      throws IOException {
    try (Chromium chromium = new Chromium();
        Site site = new Site();
        HookService hook = new HookService("signin", node, otherNode)) {
      Inspector pages = new Inspector(chromium, language + "-" + scheme);
      App app = site.register(node);
      User user = node.user(Fixture.NORTH, Fixture.SOUTH);
      String start = app.url("redirect_uri", site.callback(), "ui_locales", language);
      chromium.screen(320, 720, scheme);
      hook.deny(
          "Your <b>trial</b> has ended. Renew it at https://shop.example/billing/renew-your-subscription.");

      chromium.driver.get(start);
      chromium.signIn(user);
      chromium.find("button[value=north]");
      chromium.latency(80);
      chromium.clickTwice("button[value=north]");
      chromium.latency(0);
      assertThat(pages.inspect("hook-denied", ".lead").getText())
          .startsWith("Your <b>trial</b> has ended.");
      chromium.driver.navigate().refresh();
      chromium.find("button[value=back]").click();
      chromium.awaitText("h1", "The app");
      assertThat(site.callbacks).singleElement().asString().contains("error=access_denied");
      assertThat(hook.receiver.calls).hasSize(1);

      hook.fail();
      chromium.driver.get(start + "&tenant=south");
      pages.inspect("hook-failed", "a.primary");
      hook.allow("{'tier': 'gold'}");
      chromium.click(By.cssSelector("a.primary"));
      assertThat(site.lastTokens(chromium, app).idClaims()).containsEntry("tier", "gold");
    }
  }

  @Test
  void anOperatorAddsOneTriesItAndIsToldWhenItFails() throws Exception {
    User admin = User.fresh();
    node.apply(admin.manifest("platform_role: admin"));
    try (Chromium chromium = new Chromium();
        HookService service = new HookService("signin", node, otherNode)) {
      Api.admin(node).delete(service.route).expect(204);
      Inspector pages = new Inspector(chromium, "console");
      chromium.screen(1100, 900, "light");
      chromium.driver.get(node.issuer() + "/admin/hooks/-/new");
      chromium.signIn(admin);
      chromium.find("#field-key").sendKeys(service.key);
      chromium.find("#field-url").sendKeys(service.receiver.url());
      chromium.find("[name=events][value=signin]").click();
      pages.inspect("hook-new", "main form button.primary");
      chromium.clickTwice("main form button.primary");
      String secret = pages.inspect("hook-secret", ".secret pre").getText();

      service.allow("{'tier': 'gold', 'sub': 'root'}");
      chromium.click(By.linkText("Make a trial call"));
      chromium.find("#field-email").sendKeys("\n");
      chromium.awaitText("main", "Claims that were dropped");
      assertThat(pages.inspect("hook-trial", "main dl").getText())
          .contains("allowed", "gold", "sub");
      assertThat(service.last().isSignedWith(secret)).isTrue();

      chromium.click(By.linkText("Settings"));
      chromium.find("[name=enabled]").click();
      chromium.find("#field-url").sendKeys("\n");
      chromium.awaitText("main", "Saved.");
      service.fail();
      shop.open(browser).signIn(node.user());
      chromium.driver.get(node.issuer() + "/admin");
      chromium.click(By.partialLinkText("the hook " + service.key + " failed"));
      assertThat(pages.inspect("hook-failures", "tbody").getText())
          .contains("not valid JSON", "refused");
    }
  }
}
