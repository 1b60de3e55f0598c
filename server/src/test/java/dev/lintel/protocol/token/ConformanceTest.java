package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The checks of the OpenID Foundation's Basic OP plan, in both response modes, which makes them its
 * Form Post plan too. This is our own reading of those plans, not their test suite.
 */
@ParameterizedClass
@ValueSource(strings = {"query", "form_post"})
class ConformanceTest extends ServerTest {
  private final App client = node.app("suite");
  private final String mode;
  private final User user = User.fresh();
  private final String phone =
      "+493090" + (10_000 + Integer.parseInt(user.username().substring(4)));

  ConformanceTest(String mode) {
    this.mode = mode;
    node.apply(
        "clients: [{client_id: suite, client_secret: '${SECRET}', redirect_uris: '%s', grant_types: [authorization_code, refresh_token], scope: openid profile email phone address offline_access, require_pkce: false, minimal_id_token: true}]"
            .formatted(App.CALLBACK));
    node.apply(
        user.manifest(
            "locale: de-CH, phone_number: '"
                + phone
                + "', phone_number_verified: true,"
                + " address: {locality: Bonn, postal_code: 05313}"));
  }

  @Test // oidcc-server, oidcc-idtoken-signature
  void theFlowCompletes() {
    String state = "a b+c&d=é/%41\"<x>";
    Screen result = open("state", state, "nonce", state).signIn(user);

    assertThat(result(result)).containsOnlyKeys("code", "state", "iss");
    assertThat(result(result)).containsEntry("state", state).containsEntry("iss", node.issuer());
    assertThat(result(result).get("code")).hasSizeGreaterThan(43);
    Tokens tokens = redeem(result).tokens();
    assertThat(Tokens.part(tokens.id(), 0)).containsEntry("alg", "RS256").containsKey("kid");
    assertThat(tokens.idClaims()).containsEntry("nonce", state).containsEntry("aud", "suite");
  }

  @Test // oidcc-response-type-missing
  void theResponseTypeIsNeeded() {
    assertThat(result(open("response_type", null))).containsEntry("error", "invalid_request");
    assertThat(result(open("response_type", "code id_token")))
        .containsEntry("error", "unsupported_response_type")
        .containsEntry("state", "the-state")
        .containsEntry("iss", node.issuer());
  }

  @Test // oidcc-userinfo-get, -post-header, -post-body
  void userInfoTakesTheTokenInThreeWays() {
    Tokens tokens = complete();

    assertThat(
            List.of(
                client.userInfo(tokens.access()),
                node.post("/userinfo", "", "Authorization", "bearer " + tokens.access()),
                node.post("/userinfo", "access_token=" + tokens.access())))
        .allSatisfy(reply -> assertThat(reply.text("sub")).isEqualTo(tokens.idClaims().get("sub")));
  }

  @Test // oidcc-ensure-request-without-nonce-succeeds-for-code-flow
  void theNonceIsOptional() {
    assertThat(complete("nonce", null).idClaims()).doesNotContainKey("nonce");
  }

  @Test // oidcc-scope-profile, -email, -address, -phone, -all, oidcc-alternate-happy-flow
  void eachScopeReleasesItsOwnClaimsInUserInfoOnly() {
    Map<String, Map<String, Object>> released =
        Map.of(
            "profile",
            Map.of("name", "Kim Berg", "preferred_username", user.username(), "locale", "de-CH"),
            "email",
            Map.of("email", user.email(), "email_verified", true),
            "phone",
            Map.of("phone_number", phone, "phone_number_verified", true),
            "address",
            Map.of("address", Map.of("locality", "Bonn", "postal_code", "05313")));
    complete();

    for (String scope :
        List.of("profile", "email", "phone", "address", "phone address email profile")) {
      Tokens tokens = redeem(open("scope", scope + " openid")).tokens();
      Map<String, Object> info = client.userInfo(tokens.access()).json();
      released.forEach(
          (name, claims) -> {
            if (scope.contains(name)) {
              assertThat(info).containsAllEntriesOf(claims);
            } else {
              assertThat(info.keySet()).doesNotContainAnyElementsOf(claims.keySet());
            }
            assertThat(tokens.idClaims().keySet()).doesNotContainAnyElementsOf(claims.keySet());
          });
    }
  }

  @Test // oidcc-display-*, -unknown-parameter, -login-hint, -ui-locales, -claims-locales,
  // -acr-values
  void optionalParametersAreAccepted() {
    complete();

    for (String parameter :
        List.of(
            "display=page",
            "display=popup",
            "extra=foobar",
            "login_hint=someone@example.com",
            "ui_locales=se",
            "claims_locales=se",
            "acr_values=1 2")) {
      assertThat(redeem(open(parameter.split("="))).tokens().idClaims()).containsEntry("acr", "1");
    }
  }

  @Test // oidcc-claims-essential
  void anEssentialClaimIsReleased() {
    Tokens tokens = complete("claims", "{\"userinfo\":{\"name\":{\"essential\":true}}}");

    assertThat(client.userInfo(tokens.access()).json())
        .containsEntry("name", "Kim Berg")
        .doesNotContainKeys("given_name", "email");
  }

  @Test // oidcc-prompt-login
  void promptLoginAsksAgain() {
    int first = authTime(complete());
    clock.advanceSeconds(2);

    assertThat(authTime(complete("prompt", "login"))).isEqualTo(first + 2);
  }

  @Test // oidcc-prompt-none-not-logged-in, -logged-in, oidcc-id-token-hint
  void promptNoneShowsNoPage() {
    assertThat(result(open("prompt", "none"))).containsEntry("error", "login_required");
    Tokens first = complete();
    clock.advanceSeconds(5);

    for (String hint : Arrays.asList(null, first.id())) {
      Tokens silent = redeem(open("prompt", "none", "id_token_hint", hint)).tokens();
      assertThat(silent.userId()).isEqualTo(first.userId());
      assertThat(authTime(silent)).isEqualTo(authTime(first));
    }
  }

  @Test // oidcc-max-age-1, oidcc-max-age-10000
  void maxAgeRepeatsOnlyAnOlderLogin() {
    int first = authTime(complete());
    clock.advanceSeconds(2);

    assertThat(authTime(redeem(open("max_age", "10000")).tokens())).isEqualTo(first);
    assertThat(authTime(redeem(open("max_age", "2")).tokens())).isEqualTo(first);
    assertThat(authTime(complete("max_age", "1"))).isEqualTo(first + 2);
  }

  @Test // oidcc-codereuse, oidcc-codereuse-30seconds
  void aCodeWorksOnce() {
    Screen result = open().signIn(user);
    Tokens tokens = redeem(result).tokens();
    clock.advanceSeconds(30);

    assertThat(redeem(result).error()).isEqualTo("invalid_grant");
    assertThat(client.userInfo(tokens.access()).status()).isEqualTo(401);
  }

  @Test // oidcc-ensure-registered-redirect-uri, oidcc-ensure-request-object-with-redirect-uri
  void anUnknownAddressGetsAPage() {
    for (String object : Arrays.asList(null, "eyJhbGciOiJub25lIn0.e30.")) {
      Screen page = open("redirect_uri", App.CALLBACK + "/other", "request", object);
      assertThat(page.reply().status()).isEqualTo(400);
      assertThat(page.location()).isNull();
      assertThat(page.html().select("form")).isEmpty();
    }
  }

  @Test // oidcc-ensure-post-request-succeeds
  void theRequestMayBeAPost() {
    String endpoint = node.issuer() + "/oauth2/authorize";
    Screen result = browser.post(endpoint, request()).signIn(user);

    assertThat(redeem(result).error()).isNull();
    assertThat(redeem(browser.post(endpoint, request("prompt", "none"))).error()).isNull();
  }

  @Test // oidcc-server-client-secret-post
  void theSecretMayBeInTheForm() {
    Reply reply =
        client.redeem(open().signIn(user), "code_verifier", null, "client_secret", Fixture.SECRET);

    assertThat(reply.tokens().id()).isNotNull();
  }

  @Test // oidcc-request-uri-unsigned-…, oidcc-unsigned-request-object-…
  void requestObjectsAreRefusedAndNotIgnored() {
    assertThat(result(open("request", "eyJhbGciOiJub25lIn0.e30.")))
        .containsEntry("error", "request_not_supported");
    assertThat(result(open("request_uri", "https://client.example/request")))
        .containsEntry("error", "request_uri_not_supported");
  }

  @Test // oidcc-refresh-token
  void aRefreshKeepsTheIdTokensFacts() {
    Screen consent = open("scope", "openid offline_access", "prompt", "consent").signIn(user);
    Tokens first = redeem(consent.choose("decision", "allow")).tokens();
    clock.advanceSeconds(3);

    assertThat(shop.refresh(first.refresh()).error()).isEqualTo("invalid_grant");
    Reply reply = client.refresh(first.refresh());
    assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
    Map<String, Object> claims = reply.tokens().idClaims();
    for (String name : List.of("iss", "sub", "aud", "auth_time", "sid")) {
      assertThat(claims.get(name)).isNotNull().isEqualTo(first.idClaims().get(name));
    }
    assertThat(claims)
        .containsEntry("iat", (int) first.idClaims().get("iat") + 3)
        .doesNotContainKey("nonce");
  }

  @Test // oidcc-ensure-request-with-valid-pkce-succeeds
  void pkceWorksWhereItIsOptional() {
    Screen result = client.open(browser, "response_mode", mode).signIn(user);

    assertThat(client.redeem(result, "code_verifier", null).error()).isEqualTo("invalid_grant");
    assertThat(client.redeem(result).error()).isNull();
  }

  private Map<String, String> request(String... changes) {
    return Http.with(
        client.request(
            "response_mode", mode, "code_challenge", null, "code_challenge_method", null),
        changes);
  }

  private Screen open(String... changes) {
    return browser.open(node.issuer() + "/oauth2/authorize?" + Http.encode(request(changes)));
  }

  private Tokens complete(String... changes) {
    return redeem(open(changes).signIn(user)).tokens();
  }

  private Reply redeem(Screen screen) {
    return client.redeem(result(screen).get("code"), "code_verifier", null);
  }

  /** Results and errors alike must come in the mode that was asked for. */
  private Map<String, String> result(Screen screen) {
    if (mode.equals("query")) {
      assertThat(screen.location()).startsWith(App.CALLBACK + "?");
    } else {
      assertThat(screen.location()).isNull();
      assertThat(screen.action()).isEqualTo(App.CALLBACK);
    }
    return screen.result();
  }

  private static int authTime(Tokens tokens) {
    return (int) tokens.idClaims().get("auth_time");
  }

  @Test // The suite's browser knows only ES5, and runs nothing of a script that it cannot parse.
  void theFormPostPageHasOnlyAScriptOfItsOwn() {
    Screen page = shop.open(browser, "response_mode", "form_post").signIn(node.user());

    List<String> scripts = page.html().select("script").eachAttr("abs:src");

    assertThat(scripts).hasSize(1);
    assertThat(browser.open(scripts.get(0)).reply().expect(200).body())
        .contains(".submit()")
        .doesNotContain("\\p{", "=>", "?.", "const ", "let ", "`");
  }
}
