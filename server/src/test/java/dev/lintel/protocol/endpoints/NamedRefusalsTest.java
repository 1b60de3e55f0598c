package dev.lintel.protocol.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.ClientCredentialsGrant;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A refusal names the value at fault, within bounds, and never a credential. */
class NamedRefusalsTest extends ServerTest {
  private static String description(Reply reply) {
    return reply.text("error_description");
  }

  @ParameterizedTest
  @CsvSource({
    "response_type, id_token",
    "response_mode, web_message",
    "code_challenge_method, s256",
    "prompt, sometimes",
    "max_age, -1",
    "resource, https://other.example",
    "provider, corp",
    "dpop_jkt, short",
    "scope, groups"
  })
  void inAnAuthorizationRequest(String name, String value) {
    String pushed =
        description(
            node.post(
                "/oauth2/par",
                Http.encode(shop.request(name, value)),
                "Authorization",
                App.basic("shop", Fixture.SECRET)));

    assertThat(shop.open(browser, name, value).result().get("error_description"))
        .contains(name, "'" + value + "'")
        .isEqualTo(pushed);
  }

  @Test
  void onAPage() {
    assertThat(shop.open(browser, "client_id", "shopp").text()).contains("'shopp'");
    assertThat(shop.open(browser, "redirect_uri", App.CALLBACK + "/").text())
        .contains("'" + App.CALLBACK + "/'");
    assertThat(
            shop.logout(
                    browser,
                    "client_id",
                    "shop",
                    "post_logout_redirect_uri",
                    "https://client.example/")
                .text())
        .contains("'https://client.example/'");
    assertThat(
            shop.logout(
                    browser,
                    "client_id",
                    "shopp",
                    "post_logout_redirect_uri",
                    "https://client.example/bye")
                .text())
        .contains("'shopp'");
    assertThat(shop.logout(browser, "client_id", "blog", "id_token_hint", signIn().id()).text())
        .contains("'blog'", "'shop'");
  }

  @Test
  void atTheTokenEndpoint() {
    App machine = node.app("machine");

    assertThat(description(machine.machineToken("grant_type", "password")))
        .contains("'password'", "client_credentials");
    assertThat(description(machine.machineToken("scope", "orders openid"))).contains("'openid'");
    assertThat(description(machine.machineToken("resource", "https://other.example")))
        .contains("'https://other.example'");
    assertThat(description(machine.machineToken("grant_type", null)))
        .isEqualTo("The parameter grant_type is missing.");
    assertThat(description(shop.refresh(""))).isEqualTo("The parameter refresh_token is missing.");
    assertThat(description(shop.revoke(""))).isEqualTo("The parameter token is missing.");
    for (String type : List.of("application/json", "multipart/form-data", "text/plain")) {
      assertThat(description(node.post("/oauth2/token", "{}", "Content-Type", type + "; a=b")))
          .contains("'" + type + "'", "application/x-www-form-urlencoded");
    }
  }

  @Test
  void inAnExchangeAndAnAssertion() throws Exception {
    Relying client = new Relying(node, clock, "grant_types: ['" + Client.TOKEN_EXCHANGE + "']");
    for (String name : List.of("subject_token_type", "requested_token_type")) {
      var request = client.token(new ClientCredentialsGrant(), name, "urn:saml2");
      request.setBody(request.getBody().replace("client_credentials", Client.TOKEN_EXCHANGE));
      assertThat(description(client.send(request))).contains(name, "'urn:saml2'");
    }
    var assertion =
        new PrivateKeyJWT(
            Relying.sign(
                client.key, client.claims(client.id.getValue()).audience(node.issuer() + "/")));
    var request =
        new TokenRequest.Builder(
                client.server.getTokenEndpointURI(), assertion, new ClientCredentialsGrant())
            .build();
    assertThat(description(client.send(request.toHTTPRequest())))
        .contains("aud", "'" + node.issuer() + "/'");
  }

  @Test
  void aVerifierIsMissingMalformedOrWrongAndNeverQuoted() {
    Screen result = shop.open(browser).signIn(node.user());

    assertThat(description(shop.redeem(result, "code_verifier", null)))
        .contains("code_verifier is missing.");
    assertThat(description(shop.redeem(result, "code_verifier", "hush")))
        .contains("43 to 128")
        .doesNotContain("hush");
    assertThat(description(shop.redeem(result, "code_verifier", "hush".repeat(11))))
        .contains("does not match")
        .doesNotContain("missing", "hush");
    assertThat(
            shop.open(
                    browser, "code_challenge", App.VERIFIER + "hush", "code_challenge_method", null)
                .result()
                .get("error_description"))
        .contains("code_challenge_method is missing")
        .doesNotContain("hush");
    assertThat(shop.open(browser, "code_challenge", "hush").result().get("error_description"))
        .contains("It has 4 characters")
        .doesNotContain("hush");
  }

  @Test
  void aFailedAuthenticationSaysWhatWasSentAndNothingOfTheClient() {
    String grant = "grant_type=client_credentials";
    Function<String, String> withSecret =
        id ->
            description(node.post("/oauth2/token", grant, "Authorization", App.basic(id, "hush")));

    assertThat(withSecret.apply("machine"))
        .contains("client_secret is wrong")
        .doesNotContain("hush")
        .isEqualTo(withSecret.apply("public"))
        .isEqualTo(withSecret.apply("swapped-with-the-secret"));
    assertThat(description(node.post("/oauth2/token", grant + "&client_id=machine")))
        .contains("sent no client_secret");
    assertThat(description(node.post("/oauth2/token", grant + "&client_id=machine%0A")))
        .contains("client_id has a character");
  }

  @Test
  void anotherKindOfTokenIsCalledWhatItIs() {
    Tokens tokens = signIn();

    for (String route : List.of("/userinfo", "/gateway/check", "/api/v1/me")) {
      assertThat(node.get(route, "Authorization", "Bearer " + tokens.id()).expect(401).body())
          .contains("is an ID token")
          .doesNotContain(tokens.id());
      assertThat(node.get(route, "Authorization", "Bearer " + tokens.refresh()).expect(401).body())
          .contains("is a refresh token")
          .doesNotContain(tokens.refresh());
      assertThat(node.get(route + "?access_token=" + tokens.access()).body())
          .doesNotContain(tokens.access())
          .containsAnyOf("Authorization: Bearer", "'access_token'");
    }
    assertThat(shop.logout(browser, "id_token_hint", tokens.access()).text())
        .contains("is an access token");
  }

  @Test
  void atTheGateway() {
    String bearer = "Bearer " + signIn().access();

    assertThat(description(node.get("/gateway/check?scope=openid+orders", "Authorization", bearer)))
        .contains("'orders'")
        .doesNotContain("openid");
    assertThat(description(node.get("/gateway/check?scopes=orders", "Authorization", bearer)))
        .contains("'scopes'");
  }

  @Test
  void whatIsQuotedIsShortAndNeitherASecretNorASentence() {
    String secret = Clients.newSecret().value();

    assertThat(shop.open(browser, "client_id", secret).text())
        .contains("'[removed]'")
        .doesNotContain(secret);
    assertThat(shop.open(browser, "client_id", "x'. Call <b>us</b> now\u202e").text())
        .contains("'x?.%20Call%20<b>us</b>%20now?'");
    assertThat(
            shop.open(browser, "response_type", "x".repeat(20_000))
                .result()
                .get("error_description"))
        .contains("x...'")
        .hasSizeLessThan(400);
    assertThat(
            shop.open(browser, "redirect_uri", "https://me:hush@client.example/in?key=hush#hush")
                .text())
        .contains("client.example/in")
        .doesNotContain("hush");
  }
}
