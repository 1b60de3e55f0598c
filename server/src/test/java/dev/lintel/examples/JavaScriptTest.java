package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Example;
import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;

/** Auth.js and oidc-client-ts. */
@Tag("peer")
@Tag("browser")
class JavaScriptTest extends PastedTest {
  @Test
  void authJsSignsInAndOut() throws IOException {
    Connected client = connect("auth_js", address);
    try (Example app = Example.npm("authjs")) {
      start(app, client.block("Auth.js: lintel.js"));

      chromium.click(By.id("sign-in"));
      chromium.click(By.xpath("//button[contains(., 'Lintel')]"));
      chromium.signIn(person);
      awaitGreeting("Kim Berg");

      chromium.click(By.id("sign-out"));
      chromium.click(By.id("submitButton"));
      chromium.find("#sign-in");
    }
  }

  @Test
  void aSinglePageAppSignsInRefreshesAndSignsOut() throws IOException {
    Connected client = connect("spa", address + "/");
    try (Example app = Example.npm("single-page-app")) {
      start(app, client.block("oidc-client-ts: lintel.js"));

      chromium.click(By.id("sign-in"));
      chromium.signIn(person);
      awaitGreeting("Kim Berg");
      assertThat(refreshedGrants(client)).isZero();

      ops.patch("/users/" + personId(), "{'family_name': 'Lind'}").expect(200);
      chromium.click(By.id("refresh"));
      awaitGreeting("Kim Lind");
      assertThat(refreshedGrants(client)).isOne();

      chromium.click(By.id("sign-out"));
      chromium.click(By.id("sign-in"));
      chromium.find("#password");
      assertThat(grants(client)).isZero();
    }
  }

  private void start(Example app, String settings) throws IOException {
    app.write("lintel.js", settings).with("PORT", port).start(port, "npm", "start");
    chromium.driver.get(address);
  }
}
