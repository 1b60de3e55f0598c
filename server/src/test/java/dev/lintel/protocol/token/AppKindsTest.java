package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Single-page, mobile and desktop apps. */
class AppKindsTest extends ServerTest {
  private static final String MOBILE = "com.example.app:/callback";

  @Test
  void aMobileAppGetsItsOwnSchemeUntouchedAndCanRefresh() {
    Screen page = publicApp.open(browser, "redirect_uri", MOBILE);
    assertThat(page.reply().header("Content-Security-Policy"))
        .endsWith("form-action 'self' com.example.app:");

    Screen result = page.signIn(node.user());

    assertThat(result.location()).startsWith(MOBILE + "?code=");
    Tokens tokens = publicApp.tokens(result, "redirect_uri", MOBILE);
    assertThat(publicApp.refresh(tokens.refresh()).tokens().refresh())
        .isNotEqualTo(tokens.refresh());
  }

  @Test
  void withASessionAMobileAppIsOpenedByAButton() {
    signIn();

    Screen page = publicApp.open(browser, "redirect_uri", MOBILE);

    assertThat(page.title()).isEqualTo("Continue to Public App?");
    assertThat(page.choose("decision", "deny").error()).isEqualTo("access_denied");
    assertThat(page.choose("decision", "allow").location()).startsWith(MOBILE + "?code=");
  }

  @Test // RFC 8252 8.6: any app on the phone can claim the scheme
  void aMobileAppGetsNoCodeUnseen() {
    signIn();

    assertThat(publicApp.open(browser, "redirect_uri", MOBILE, "prompt", "none").error())
        .isEqualTo("interaction_required");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://127.0.0.1:51004/callback",
        "http://[::1]:8/callback",
        "http://localhost:51004/callback",
        "http://localhost/callback",
        "http://127.0.0.1/callback"
      })
  void aDesktopAppMayUseAnyLoopbackPort(String address) {
    Screen result = publicApp.open(browser, "redirect_uri", address).signIn(node.user());

    assertThat(result.location()).startsWith(address + "?");
    assertThat(publicApp.redeem(result, "redirect_uri", "http://127.0.0.1:9/callback").error())
        .isEqualTo("invalid_grant");
    assertThat(publicApp.redeem(result, "redirect_uri", address).error()).isNull();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "http://127.0.0.1:51004/other",
        "http://127.0.0.1:80@evil.example/callback",
        "http://127.0.0.1:80.evil.example/callback",
        "http://127.0.0.1:80:80/callback",
        "http://127.0.0.2:51004/callback",
        "https://127.0.0.1:51004/callback",
        "http://localhost:3001/other",
        "https://localhost:3001/callback",
        "http://localhost:3001@evil.example/callback",
        "http://localhost.evil.example:3000/callback",
        "http://app.localhost:3000/callback",
        "com.example.app://callback"
      })
  void nothingButTheLoopbackPortMayDiffer(String address) {
    assertThat(publicApp.open(browser, "redirect_uri", address).reply().status()).isEqualTo(400);
  }

  @Test
  void onlyAPublicClientMayUseAnyPortOnLocalhost() {
    String client =
        "clients: [{client_id: %s, %s, redirect_uris: 'http://localhost/callback', post_logout_redirect_uris: 'http://localhost/bye'}]";
    node.apply(client.formatted("local-tool", "token_endpoint_auth_method: none"));
    node.apply(client.formatted("local-server", "client_secret: '${SECRET}'"));
    String address = "http://localhost:51004/callback";
    String bye = "http://localhost:51004/bye";

    assertThat(node.app("local-tool").open(browser, "redirect_uri", address).title())
        .isEqualTo("Sign in");
    assertThat(
            shop.logout(browser, "client_id", "local-tool", "post_logout_redirect_uri", bye)
                .location())
        .isEqualTo(bye);
    assertThat(node.app("local-server").open(browser, "redirect_uri", address).reply().status())
        .isEqualTo(400);
    assertThat(
            shop.logout(browser, "client_id", "local-server", "post_logout_redirect_uri", bye)
                .reply()
                .status())
        .isEqualTo(400);
  }

  @Test
  void aRegisteredQueryIsKept() {
    String address = "https://spa.example/callback?from=lintel";

    assertThat(publicApp.open(browser, "redirect_uri", address).signIn(node.user()).location())
        .startsWith(address + "&code=");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://spa.example",
        "http://127.0.0.1:4200",
        "http://localhost:5173",
        "capacitor://localhost"
      })
  void aRegisteredOriginMayCallAndReadRefusals(String origin) {
    for (String route : List.of("/oauth2/token", "/oauth2/revoke", "/userinfo")) {
      Reply preflight = preflight(route, origin);
      assertThat(preflight.status()).isEqualTo(204);
      assertThat(preflight.header("Access-Control-Allow-Headers")).contains("Authorization");

      Reply refusal = node.post(route, "a=b", "Origin", origin);
      assertThat(refusal.status()).isEqualTo(401);
      assertThat(refusal.header("Access-Control-Allow-Origin")).isEqualTo(origin);
      assertThat(refusal.header("Access-Control-Allow-Credentials")).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "/oauth2/token, https://evil.example",
    "/oauth2/token, https://spa.example.evil.example",
    "/oauth2/token, http://spa.example",
    "/oauth2/token, null",
    "/oauth2/token, https://localhost:5173",
    "/oauth2/token, http://localhost:5173.evil.example",
    "/oauth2/introspect, https://spa.example",
    "/oauth2/authorize, https://spa.example",
    "/signin, https://spa.example"
  })
  void otherOriginsAndRoutesAreClosed(String route, String origin) {
    assertThat(preflight(route, origin).header("Access-Control-Allow-Origin")).isNull();
    assertThat(node.post(route, "a=b", "Origin", origin).header("Access-Control-Allow-Origin"))
        .isNull();
  }

  private static Reply preflight(String route, String origin) {
    return Http.send(
        "OPTIONS",
        node.issuer() + route,
        null,
        "Origin",
        origin,
        "Access-Control-Request-Method",
        "POST");
  }

  @Test
  void aNativeClientNeedsATapOnLoopbackTooAndItsAppLinkGetsTheTapsOwnRedirect() {
    node.apply(
        """
        clients:
          - {client_id: native, application_type: native, token_endpoint_auth_method: none,
             redirect_uris: ["https://client.example/callback", "http://127.0.0.1/callback"]}
        """);
    App app = node.app("native");
    String loopback = "http://127.0.0.1:5000/callback";
    signIn();

    assertThat(app.open(browser, "redirect_uri", loopback).title()).startsWith("Continue to");
    assertThat(app.open(browser, "redirect_uri", loopback, "prompt", "none").error())
        .isEqualTo("interaction_required");
    assertThat(app.open(browser, "prompt", "none").result()).containsKey("code");
    browser.header("Sec-Fetch-Mode", "navigate").header("Sec-Fetch-Site", "same-origin");
    assertThat(app.open(browser).choose("decision", "allow").location())
        .startsWith(App.CALLBACK + "?code=");
  }
}
