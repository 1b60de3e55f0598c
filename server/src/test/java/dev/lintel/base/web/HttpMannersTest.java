package dev.lintel.base.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What HTTP itself lets a client expect of the public endpoints. */
class HttpMannersTest extends ServerTest {
  private static final String GRANT = "grant_type=client_credentials";
  private static final String BASIC = App.basic("machine", Fixture.SECRET);

  private static Reply send(String method, String route, String... headers) {
    return Http.send(method, node.issuer() + route, null, headers);
  }

  @ParameterizedTest // RFC 9110 9.3.2
  @ValueSource(
      strings = {
        "/.well-known/openid-configuration",
        "/.well-known/oauth-authorization-server",
        "/.well-known/jwks.json",
        "/userinfo",
        "/device",
        "/healthz",
        "/api/v1/legal-documents"
      })
  void headIsGetWithoutTheBody(String route) {
    Reply get = node.get(route);
    Reply head = send("HEAD", route);

    assertThat(head.status()).isEqualTo(get.status());
    assertThat(head.body()).isEmpty();
    for (String header : List.of("Content-Type", "Cache-Control", "WWW-Authenticate")) {
      assertThat(head.header(header)).as(header).isEqualTo(get.header(header));
    }
  }

  @Test
  void aLinkCheckersHeadGetsNoCode() {
    UUID person = signIn().userId();

    assertThat(browser.exchange("HEAD", shop.url(), null).expect(200).header("Location")).isNull();
    assertThat(database.count("grants where user_id = ?", person)).isOne();
  }

  @ParameterizedTest // RFC 9110 9.3.7 and 15.5.6
  @CsvSource({
    "/.well-known/openid-configuration, GET",
    "/.well-known/jwks.json, GET",
    "/oauth2/authorize, POST",
    "/oauth2/token, POST",
    "/oauth2/introspect, POST",
    "/oauth2/revoke, POST",
    "/oauth2/par, POST",
    "/oauth2/device_authorization, POST",
    "/oauth2/register, POST",
    "/userinfo, GET",
    "/connect/logout, GET",
    "/device, GET",
    "/api/v1/clients, POST",
    "/access/v1/evaluation, POST",
    "/account, GET",
    "/admin/clients, GET"
  })
  void optionsAndAWrongMethodSayWhatIsAllowed(String route, String allowed) {
    Reply options = send("OPTIONS", route).expect(204);
    Reply wrong = send("PUT", route).expect(405);

    assertThat(options.header("Allow")).contains(allowed).doesNotContain("PUT");
    assertThat(wrong.header("Allow")).contains(allowed).doesNotContain("PUT");
    assertThat(wrong.body()).contains("PUT", allowed);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "application/jwk-set+json",
        "application/xml",
        "text/html",
        "application/x-www-form-urlencoded",
        "nonsense"
      })
  void whateverIsAcceptedTheAnswerIsJson(String accept) {
    assertThat(node.get("/.well-known/jwks.json", "Accept", accept).json()).containsKey("keys");
    assertThat(node.get("/.well-known/openid-configuration", "Accept", accept).json())
        .containsKey("issuer");
    assertThat(node.get("/userinfo", "Accept", accept).error()).isEqualTo("invalid_token");
    node.post("/oauth2/token", GRANT, "Authorization", BASIC, "Accept", accept).tokens();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ";charset=utf-8",
        "; charset=UTF8",
        "; charset=\"utf-8\"",
        "; charset=ISO-8859-1",
        ";"
      })
  void aFormMayNameItsCharset(String suffix) {
    for (String type :
        List.of("application/x-www-form-urlencoded", "Application/X-WWW-Form-URLEncoded")) {
      node.post("/oauth2/token", GRANT, "Authorization", BASIC, "Content-Type", type + suffix)
          .tokens();
    }
  }

  @Test
  void aSlashTooManyDoesNoHarmAtAnEndpoint() {
    for (String form : List.of("/%s", "%s/")) {
      assertThat(node.get(form.formatted("/.well-known/openid-configuration")).text("issuer"))
          .isEqualTo(node.issuer());
      assertThat(node.get(form.formatted("/.well-known/jwks.json")).json()).containsKey("keys");
      node.post(form.formatted("/oauth2/token"), GRANT, "Authorization", BASIC).tokens();
      node.post(form.formatted("/oauth2/token"), GRANT).expect(401);
      assertThat(
              browser
                  .open(
                      node.issuer()
                          + form.formatted("/oauth2/authorize")
                          + "?"
                          + Http.encode(shop.request()))
                  .title())
          .isEqualTo("Sign in");
      node.get(form.formatted("/connect/logout")).expect(200);
      assertThat(node.get(form.formatted("/api/v1/clients")).status()).isIn(400, 404);
    }
  }

  @Test // Grafana asks for the first when a person has no address.
  void aProgramAtAWrongAddressGetsJsonThatNamesIt() {
    assertThat(
            List.of(
                node.get("/userinfo/emails"),
                node.post("/oauth2/tokens", GRANT),
                node.post("/oauth/token", GRANT, "Accept", "application/json")))
        .map(reply -> reply.expect(404).text("error_description"))
        .zipSatisfy(
            List.of("'/userinfo/emails'", "'/oauth2/tokens'", "'/oauth/token'"),
            (description, path) ->
                assertThat(description).contains(path, "/.well-known/openid-configuration"));
  }

  @Test
  void aRefusedPreflightNamesTheOrigin() {
    assertThat(
            send("OPTIONS", "/oauth2/token", "Origin", "https://of-no-client.example")
                .expect(403)
                .body())
        .contains("'https://of-no-client.example'", "allowed_origins");
  }
}
