package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.Ports;
import dev.lintel.testing.Api;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.openqa.selenium.By;

/** Connects an app in the console, so that a real library gets just what the page shows. */
abstract class PastedTest extends ServerTest {
  /** A new client, and the blocks of its page by their headings. */
  record Connected(String id, Map<String, String> blocks) {
    String block(String heading) {
      assertThat(blocks).containsKey(heading);
      return blocks.get(heading);
    }
  }

  @AutoClose final Chromium chromium = new Chromium();
  final Api ops = Api.admin(node);
  final Organisation tenant = Organisation.create(node);
  final User person = node.user("{tenant: %s, roles: [teacher]}".formatted(tenant.slug()));
  final int port = Ports.next();
  final String address = "http://localhost:" + port;

  /** Fills in "Connect an app". The browser is then as a new visitor's. */
  Connected connect(String kind, String redirect) throws IOException {
    openConsole("/clients/-/new");
    chromium.wholePage(1280, "light");
    chromium.photograph("connect-an-app");
    chromium.click(By.cssSelector("[name=kind][value=" + kind + "]"));
    if (redirect.isEmpty()) {
      assertThat(chromium.driver.findElement(By.id("field-redirect_uris")).isDisplayed()).isFalse();
    } else {
      chromium.find("#field-redirect_uris").sendKeys(redirect);
    }
    chromium.find("#field-client_name").sendKeys("Example\n");
    chromium.awaitText("h1", "Example is ready");
    chromium.wholePage(1280, "light");
    chromium.photograph("connected-" + kind);
    Connected client =
        new Connected(
            chromium.find(".pairs code").getText(),
            chromium.driver.findElements(By.cssSelector(".block:has(pre)")).stream()
                .collect(
                    Collectors.toMap(
                        block -> block.findElement(By.tagName("h2")).getText(),
                        block ->
                            block.findElement(By.tagName("pre")).getDomProperty("textContent"))));
    chromium.reset();
    return client;
  }

  void openConsole(String route) {
    User admin = User.fresh();
    node.apply(admin.manifest("platform_role: admin"));
    chromium.reset();
    chromium.driver.get(node.issuer() + "/admin" + route);
    chromium.signIn(admin);
    chromium.find(".side");
  }

  void awaitGreeting(String name) {
    chromium.awaitText("#person", "Signed in as %s (%s).".formatted(name, person.email()));
  }

  String personId() {
    return database.column("select id::text from users where email = ?", person.email()).get(0);
  }

  /** Redeeming the code counts as the first generation. */
  long refreshedGrants(Connected client) {
    return database.count("grants where client_id = ? and generation > 1", client.id());
  }

  long grants(Connected client) {
    return database.count("grants where client_id = ?", client.id());
  }
}
