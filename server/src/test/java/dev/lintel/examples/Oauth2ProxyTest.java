package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.Ports;
import dev.lintel.testing.Example;
import dev.lintel.testing.Together;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.openqa.selenium.By;

/** A real oauth2-proxy, in front of an app that shows the headers that it gets. */
@Tag("peer")
@Tag("browser")
@EnabledIfEnvironmentVariable(named = "OAUTH2_PROXY", matches = ".+")
class Oauth2ProxyTest extends PastedTest {
  @AutoClose private final Example app;

  Oauth2ProxyTest() throws IOException {
    app = new Example("oauth2-proxy");
  }

  @Test
  void itSignsInAndOut() throws IOException {
    Connected client = connect("oauth2_proxy", address);
    start(client.block("oauth2-proxy: oauth2-proxy.cfg"));

    signIn();
    chromium.awaitText("body", "Signed in as " + person.email() + ".\nRoles: teacher");

    chromium.driver.get(address + "/oauth2/sign_out?rd=" + node.issuer() + "/connect/logout");
    chromium.click(By.cssSelector("button[value=allow]"));
    chromium.find("main:not(:has(form))");
    assertThat(grants(client)).isZero();
    signIn();
  }

  @Test
  void aRoleLetsPeopleInUntilARefreshFindsItGone() throws IOException {
    Connected client = connect("oauth2_proxy", address);
    ops.patch("/clients/" + client.id(), "{'tenant': '%s'}", tenant.slug()).expect(200);
    start(
        client.block("oauth2-proxy: oauth2-proxy.cfg"),
        "--allowed-group=teacher",
        "--cookie-refresh=1s");
    signIn();
    chromium.awaitText("body", "Roles: teacher");

    ops.patch(tenant.route("/members/" + personId()), "{'roles': ['guardian']}").expect(200);

    Together.eventually(
        "the proxy shuts the person out",
        () -> {
          chromium.driver.navigate().refresh();
          return !chromium.find("body").getText().contains("Signed in as");
        });
    assertThat(refreshedGrants(client)).isOne();
    chromium.driver.get(address + "/oauth2/start");
    chromium.awaitText("body", "403");
  }

  /** Left to itself it has no PKCE, and with a group it asks for the scope "groups". */
  @Test
  void withItsOwnDefaultsItWorksOncePkceIsNotDemanded() throws IOException {
    Connected client = connect("oauth2_proxy", address);
    start(
        client
            .block("oauth2-proxy: oauth2-proxy.cfg")
            .replaceAll("(?m)^(scope|code_challenge_method) = .*$", ""),
        "--allowed-group=teacher");
    chromium.driver.get(address + "/oauth2/start");
    assertThat(chromium.driver.getCurrentUrl()).contains("error=invalid_request", "PKCE");

    openConsole("/clients/" + client.id() + "/settings");
    chromium.click(By.id("field-require_pkce"));
    chromium.find("#field-client_name").sendKeys("\n");
    chromium.awaitText("p.note", "Saved.");
    chromium.reset();

    signIn();
    chromium.awaitText("body", "Signed in as " + person.email());
  }

  private void start(String settings, String... flags) throws IOException {
    int upstream = Ports.next();
    app.with("PORT", upstream).start(upstream, "node", "app.js");
    Stream<String> command =
        Stream.of(
            System.getenv("OAUTH2_PROXY"),
            "--config=oauth2-proxy.cfg",
            "--upstream=http://127.0.0.1:" + upstream,
            "--http-address=127.0.0.1:" + port);
    app.write("oauth2-proxy.cfg", settings)
        .start(port, Stream.concat(command, Stream.of(flags)).toArray(String[]::new));
  }

  private void signIn() {
    chromium.driver.get(address);
    chromium.click(By.xpath("//button[contains(., 'Sign in with Lintel')]"));
    chromium.signIn(person);
  }
}
