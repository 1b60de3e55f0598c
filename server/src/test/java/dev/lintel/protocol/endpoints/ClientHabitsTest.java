package dev.lintel.protocol.endpoints;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.clients.Client;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Harmless things that real clients do, and that no specification asks a server to bear. */
class ClientHabitsTest extends ServerTest {
  private static final String TOKEN = "/oauth2/token";
  private static final String GRANT = "grant_type=client_credentials";
  private static final String BASIC = App.basic("machine", Fixture.SECRET);
  private static final String IN_FORM =
      "&client_id=machine&" + Http.encode(Map.of("client_secret", Fixture.SECRET));

  private static String rawBasic(String pair) {
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  @Test
  void theSameSecretMayComeBothWays() {
    node.post(TOKEN, GRANT + IN_FORM, "Authorization", BASIC).tokens();
    node.post(TOKEN, GRANT + IN_FORM, "Authorization", rawBasic("machine:" + Fixture.SECRET))
        .tokens();

    assertThat(
            node.post(TOKEN, GRANT + IN_FORM, "Authorization", App.basic("machine", "wrong"))
                .error())
        .isEqualTo("invalid_request");
    node.post(TOKEN, GRANT + "&client_secret=wrong", "Authorization", App.basic("machine", "wrong"))
        .expect(401);
  }

  @Test
  void anAuthorizationHeaderWithoutASecretIsPassedOver() {
    for (String header : List.of(rawBasic(":"), rawBasic("machine:"), "Bearer left-over")) {
      node.post(TOKEN, GRANT + IN_FORM, "Authorization", header).tokens();
      node.post(TOKEN, GRANT + "&client_id=machine", "Authorization", header).expect(401);
      node.post(
              "/oauth2/revoke",
              "token=x&client_secret=&client_id=public",
              "Authorization",
              header.equals(rawBasic("machine:")) ? rawBasic("public:") : header)
          .expect(200);
    }
  }

  @Test
  void credentialsWorkAsAShellSendsThem() {
    node.apply(
        "clients: [{client_id: 'a+b', client_secret: '${SECRET}', grant_types: [client_credentials]}]");

    node.post(TOKEN, GRANT, "Authorization", rawBasic("machine:" + Fixture.SECRET + "\n")).tokens();
    node.post(TOKEN, GRANT + IN_FORM + "%0D%0A").tokens();
    node.post(TOKEN, GRANT + "&client_id=machine&client_secret=" + Fixture.SECRET).tokens();
    node.post(TOKEN, GRANT, "Authorization", rawBasic("a+b:" + Fixture.SECRET)).tokens();
    node.post(TOKEN, GRANT, "Authorization", rawBasic("a%2Bb:" + Fixture.SECRET)).tokens();
    node.post(TOKEN, GRANT, "Authorization", rawBasic("machine:\n")).expect(401);
  }

  @Test
  void aSchemeHasAnyCase() {
    node.post(TOKEN, GRANT, "Authorization", BASIC.replace("Basic", "basic")).tokens();
    String token = signIn().access();
    for (String scheme : List.of("bearer ", "BEARER ", "Bearer  ")) {
      node.get("/userinfo", "Authorization", scheme + token).expect(200);
    }
  }

  @Test
  void whatIsNoCredentialMayBeInTheAddress() {
    assertThat(
            node.post(TOKEN + "?" + GRANT + "&scope=stock", null, "Authorization", BASIC)
                .text("scope"))
        .isEqualTo("stock");
    node.post(TOKEN + "?p=profile_code&client_id=machine", GRANT + IN_FORM).tokens();
  }

  @ParameterizedTest // RFC 6749 2.3.1, RFC 9700 4.3.2
  @ValueSource(
      strings = {
        "client_secret",
        "client%5Fsecret",
        "client_assertion",
        "assertion",
        "code",
        "code_verifier",
        "device_code",
        "refresh_token",
        "token",
        "subject_token",
        "actor_token",
        "id_token_hint",
        "password",
        "request"
      })
  void aCredentialInTheAddressIsRefusedByItsName(String name) {
    for (String route :
        List.of(
            TOKEN,
            "/oauth2/revoke",
            "/oauth2/introspect",
            "/oauth2/par",
            "/oauth2/device_authorization")) {
      assertThat(
              node.post(route + "?a=b&" + name + "=hush", GRANT, "Authorization", BASIC)
                  .expect(400)
                  .text("error_description"))
          .contains("parameter " + name.replace("%5F", "_") + " ", "body")
          .doesNotContain("hush");
    }
  }

  @Test
  void aParameterMayBeEmptyOrRepeatItself() {
    Screen result =
        browser
            .open(
                shop.url()
                    + "&"
                    + Http.encode(shop.request())
                    + "&scope=&prompt=&max_age=&request=&audience=a&audience=b")
            .signIn(node.user());
    Tokens tokens = shop.tokens(result, "scope", "", "client_assertion_type", "", "resource", "");
    String basic = App.basic("shop", Fixture.SECRET);

    node.post(TOKEN, GRANT + "&" + GRANT + "&scope=&scope=stock" + IN_FORM + IN_FORM).tokens();
    assertThat(
            node.post(
                    "/oauth2/introspect",
                    "token=&token_type_hint=id_token&token=" + tokens.access(),
                    "Authorization",
                    basic)
                .json())
        .containsEntry("active", true);
    assertThat(shop.refresh(tokens.refresh(), "scope", "", "tenant", "").text("scope"))
        .isEqualTo("openid");
    node.get("/connect/logout?state=a&state=a").expect(200);
  }

  @Test
  void pkceMayKeepThePaddingOfBase64() throws Exception {
    String verifier = Base64.getUrlEncoder().encodeToString(new byte[32]);
    String challenge =
        Base64.getUrlEncoder()
            .encodeToString(MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8)));
    Screen result = shop.open(browser, "code_challenge", challenge).signIn(node.user());

    assertThat(shop.redeem(result, "code_verifier", verifier.replace("=", "")).error())
        .isEqualTo("invalid_grant");
    shop.tokens(result, "code_verifier", verifier);
  }

  @Test // JavaScript's URL class adds it.
  void anAddressWithoutAPathMayGainASlashOnceTheCodeIsOut() {
    node.apply(
        "clients: [{client_id: pathless, client_secret: '${SECRET}', redirect_uris: ['https://client.example', 'https://client.example/in']}]");
    App app = node.app("pathless");
    signIn();

    app.tokens(
        app.open(browser, "redirect_uri", "https://client.example"),
        "redirect_uri",
        "https://client.example/");
    app.redeem(
            app.open(browser, "redirect_uri", "https://client.example/in"),
            "redirect_uri",
            "https://client.example/in/")
        .expect(400);
    app.open(browser, "redirect_uri", "https://client.example/").reply().expect(400);
  }

  @Test
  void soMayAResourceAndTheTokenNamesItAsRegistered() {
    node.apply(
        "clients: [{client_id: slashed, client_secret: '${SECRET}', redirect_uris: '%s', audience: ['https://a.example', 'https://b.example/', 'https://c.example/mcp']}]"
            .formatted(App.CALLBACK));
    App app = node.app("slashed");
    signIn();

    Map.of("https://a.example/", "https://a.example", "https://b.example/", "https://b.example/")
        .forEach(
            (sent, registered) ->
                assertThat(
                        app.tokens(app.open(browser, "resource", sent), "resource", sent)
                            .accessClaims())
                    .containsEntry("aud", registered));
    assertThat(app.open(browser, "resource", "https://c.example/mcp/").error())
        .isEqualTo("invalid_target");
  }

  @Test
  void msalHasItsOwnNamesInTheDeviceFlow() {
    node.apply(
        "clients: [{client_id: msal, token_endpoint_auth_method: none, grant_types: ['%s']}]"
            .formatted(Client.DEVICE_CODE));
    Reply codes =
        node.post("/oauth2/devicecode", "client_id=msal&scope=openid+profile+offline_access")
            .expect(200);
    String poll = "grant_type=device_code&client_id=msal&device_code=" + codes.text("device_code");
    assertThat(node.post(TOKEN, poll).error()).isEqualTo("authorization_pending");

    browser
        .open(codes.text("verification_uri_complete"))
        .signIn(node.user())
        .choose("decision", "allow");
    assertThat(node.post(TOKEN, poll).text("scope")).isEqualTo("openid");
  }

  @ParameterizedTest
  @ValueSource(strings = {"undefined", "null"})
  void anAppThatHasLostItsIdTokenCanStillAskForASignOut(String hint) {
    signIn();
    Screen question =
        shop.logout(
            browser,
            "id_token_hint",
            hint,
            "client_id",
            "shop",
            "post_logout_redirect_uri",
            "https://client.example/bye");

    assertThat(isSignedIn()).isTrue();
    assertThat(question.choose("decision", "allow").location())
        .isEqualTo("https://client.example/bye");
  }
}
