package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Http;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;

/** Chromium is signed in to two apps. It signs out at one, and must load the other's page. */
@Tag("browser")
class FrontChannelPagesTest extends ServerTest {
  @AutoClose private static final Chromium chromium = new Chromium();

  @AutoClose private final Receiver other = new Receiver();
  @AutoClose private Site site;
  private App app;
  private Tokens tokens;

  @BeforeEach
  void signInToBoth() throws IOException {
    site = new Site();
    app = site.register(node);
    Api ops = Api.admin(node);
    ops.patch("/clients/" + app.id(), "{'post_logout_redirect_uris': ['%s']}", site.callback())
        .expect(200);
    String otherId =
        ops.post(
                "/clients",
                "{'redirect_uris': ['%s/in'], 'frontchannel_logout_uri': '%s/out'}",
                other.url(),
                other.url())
            .expect(201)
            .text("client_id");
    other.status = 200;
    other.body = "<h1>The other app</h1>";

    chromium.reset();
    chromium.driver.get(app.url("redirect_uri", site.callback()));
    chromium.signIn(node.user());
    tokens = site.lastTokens(chromium, app);
    chromium.driver.get(node.app(otherId).url("redirect_uri", other.url() + "/in"));
    chromium.awaitText("h1", "The other app");
    site.callbacks.clear();
  }

  @AfterEach
  void theOtherAppWasToldWithinThePolicy() {
    assertThat(Http.query(other.await(call -> call.path().startsWith("/out")).path()))
        .isEqualTo(Map.of("iss", node.issuer(), "sid", tokens.idClaims().get("sid")));
    assertThat(chromium.policyViolations()).isEmpty();
  }

  private void signOutAtTheApp() {
    String query =
        Http.encode(
            Map.of(
                "id_token_hint",
                tokens.id(),
                "post_logout_redirect_uri",
                site.callback(),
                "state",
                "s"));
    chromium.driver.get(node.issuer() + "/connect/logout?" + query);
    chromium.awaitText("h1", "The app");
    assertThat(site.callbacks).containsExactly("GET state=s");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void itReturnsToTheAppWithOrWithoutScripts(boolean scripts) {
    chromium.scripts(scripts);
    signOutAtTheApp();
  }

  @Test
  void anAppThatHangsHoldsNoOneUp() {
    other.hang();
    signOutAtTheApp();
  }

  @Test
  void anAppCannotLeadTheBrowserAwayAndADoubleClickLosesNothing() throws IOException {
    other.body = "<script>try { top.location = '/away' } finally { fetch('/ran') }</script>";
    chromium.driver.get(node.issuer() + "/account");
    chromium.click(By.linkText("Sign out"));
    chromium.latency(100);
    chromium.clickTwice("button.primary");
    chromium.latency(0);

    other.await(call -> call.path().equals("/ran"));
    chromium.awaitText("h1", "You are signed out");
    assertThat(other.calls).noneMatch(call -> call.path().equals("/away"));
    assertThat(chromium.accessibilityViolations()).isEmpty();
    chromium.photograph("signed-out-with-frames");
  }

  @ParameterizedTest
  @ValueSource(strings = {"query", "form_post"})
  void anotherPersonsCodeArrivesOnce(String mode) {
    User next = node.user();
    chromium.driver.get(
        app.url("redirect_uri", site.callback(), "prompt", "login", "response_mode", mode));
    chromium.find("#username").clear();
    chromium.signIn(next);

    chromium.awaitText("h1", "The app");
    assertThat(site.callbacks).singleElement().asString().contains("code=");
  }
}
