package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.DocumentHost;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.User;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

@Tag("browser")
class ApiPagesTest {
  private static void type(Chromium chromium, String field, String text) {
    chromium.find("[name=" + field + "]").clear();
    chromium.find("[name=" + field + "]").sendKeys(text);
  }

  private static void check(Chromium chromium, String picture) throws IOException {
    assertThat(chromium.accessibilityViolations()).isEmpty();
    chromium.photograph(picture);
  }

  @Test
  void anAdminAddsAnApiAPersonAllowsAClientThereAndTheAdminRemovesIt() throws IOException {
    try (DocumentHost host = new DocumentHost();
        Installation installation = new Installation().with("LINTEL_CLIENT_REGISTRATION", "open");
        Site site = new Site();
        Chromium chromium = new Chromium()) {
      Node node = installation.start();
      User admin = User.fresh();
      node.apply(admin.manifest("platform_role: admin, memberships: [" + Fixture.NORTH + "]"));
      chromium.driver.get(node.issuer() + "/admin");
      chromium.signIn(admin);
      chromium.click(By.linkText("APIs"));
      chromium.click(By.linkText("Add an API"));

      type(chromium, "name", "Notes");
      type(chromium, "key", "notes");
      type(chromium, "audience", "https://notes.example/mcp");
      type(chromium, "scopes", "notes:read Read your notes\nemail");
      chromium.find("form.form button").click();
      chromium.awaitText("#field-scopes-fault", "email");
      check(chromium, "api-new");
      type(chromium, "scopes", "notes:read Read your notes\nnotes:write");
      chromium.clickTwice("form.form button");
      chromium.awaitText("h1", "APIs");
      check(chromium, "api-list");
      chromium.click(By.linkText("Notes"));
      chromium.find("[name=scopes]").sendKeys(" Change your notes");
      chromium.find("form.form button").click();
      chromium.awaitText("h1", "APIs");

      String id =
          host.publish(
              "/client.json",
              "'client_name': 'Assistant', 'redirect_uris': ['" + site.callback() + "']");
      chromium.driver.get(
          node.app(id)
              .url(
                  "redirect_uri",
                  site.callback(),
                  "resource",
                  "https://notes.example/mcp",
                  "scope",
                  "email notes:read notes:write"));
      chromium.driver.navigate().refresh();
      assertThat(chromium.find("main").getText())
          .contains("Read your notes", "Change your notes", "on this device");
      check(chromium, "consent-api");
      chromium.clickTwice("button[value=allow]");
      chromium.awaitText("h1", "The app");

      chromium.driver.get(node.issuer() + "/admin/apis/notes");
      chromium.click(By.linkText("Remove"));
      chromium.find("form.form button").click();
      chromium.awaitText("h1", "APIs");
      Api.admin(node).get("/apis/notes").expect(404);
    }
  }
}
