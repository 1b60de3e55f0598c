package dev.lintel.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.openid.connect.sdk.Nonce;
import dev.lintel.standins.Ports;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Nginx;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The example in {@code config}, in a real nginx before a server that keeps what reaches it. */
@Tag("peer")
class GatewayTest extends ServerTest {
  private static final int PORT = Ports.next();
  private static final String FRONT = "http://127.0.0.1:" + PORT;

  @AutoClose private static final Receiver backend = new Receiver();
  private static Nginx nginx;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    nginx =
        new Nginx(
            folder,
            PORT,
            Files.readString(Path.of("../config/nginx-gateway.conf"))
                .replace("127.0.0.1:8080", "127.0.0.1:" + node.port())
                .replace("127.0.0.1:9000", backend.url().substring(7))
                .replace("127.0.0.1:8000", "127.0.0.1:" + PORT)
                .replace("audience=https://api.shop.example", "audience=api"));
  }

  @AfterAll
  static void stop() {
    nginx.close();
  }

  private static Reply get(String path, String token) {
    return Http.send("GET", FRONT + path, null, "Authorization", "Bearer " + token);
  }

  private static Receiver.Call last() {
    return backend.calls.get(backend.calls.size() - 1);
  }

  private Tokens as(String profile) {
    return shop.signIn(
        node.user(Fixture.NORTH_WITH_PROFILES), "profile", profile, "scope", "openid orders");
  }

  @Test
  void aPersonGetsThroughWithTheirIdentityAndNoneThatTheyMadeUp() {
    Tokens tokens = as("staff");
    Http.send(
            "POST",
            FRONT + "/orders?a=%25zz&permission=x",
            "x".repeat(5000),
            "Authorization",
            "Bearer " + tokens.access(),
            "X-Auth-Subject",
            "boss",
            "X-Auth-Actor",
            "boss")
        .expect(204);

    assertThat(
            Stream.of("Type", "Subject", "Client", "Tenant", "Profile", "Roles", "Scope", "Actor")
                .map(name -> last().header("X-Auth-" + name)))
        .containsExactly(
            "user",
            tokens.userId().toString(),
            "shop",
            "north",
            "staff",
            "member teacher",
            "openid orders",
            null);
    assertThat(last().body()).hasSize(5000);
    get("/orders", node.app("machine").machineToken().tokens().access()).expect(204);
    assertThat(last().header("X-Auth-Type")).isEqualTo("client");
  }

  @Test
  void whatIsNotAnActiveAccessTokenForThisApiIs401() {
    Tokens revoked = as("staff");
    shop.revoke(revoked.access());
    int before = backend.calls.size();

    assertThat(Http.send("GET", FRONT + "/orders", null).expect(401).header("WWW-Authenticate"))
        .isEqualTo("Bearer");
    for (String token :
        List.of(
            "nonsense",
            revoked.access(),
            revoked.refresh(),
            revoked.id(),
            blog.signIn(node.user()).access(),
            Api.admin(node).token())) {
      get("/orders", token).expect(401);
    }
    node.get("/gateway/check", "Authorization", "Bearer " + Api.admin(node).token()).expect(401);
    assertThat(backend.calls).hasSize(before);
  }

  @Test
  void aPermissionIsJudgedByTheRolesAsTheyAreNow() {
    Organisation tenant = Organisation.create(node);
    Tokens tokens = shop.signIn(node.user("{tenant: " + tenant.slug() + "}"));
    get("/grades/7", tokens.access()).expect(403);
    get("/GRADES/7", tokens.access()).expect(404);
    get("/grades/..%2Forders", tokens.access()).expect(204);
    assertThat(last().path()).as("what was checked is what is sent on").isEqualTo("/orders");
    Http.send(
            "GET",
            FRONT + "/grades/7",
            null,
            "Authorization",
            "Bearer " + tokens.access(),
            "X-Require-Permission",
            "")
        .expect(403);

    Api.admin(node)
        .patch(tenant.route("/members/" + tokens.userId()), "{'roles': ['member', 'teacher']}")
        .expect(200);
    get("/grades/7", tokens.access()).expect(204);
    get("/grades/7", as("parent").access()).expect(204);
  }

  @Test
  void anApiKeyGetsThroughUntilItsLimit() {
    Organisation tenant = Organisation.create(node);
    String key =
        Api.admin(node)
            .post(
                tenant.route("/api-keys"),
                "{'audience': ['api'], 'roles': ['guardian'], 'request_limit': 2}")
            .text("key");

    get("/grades/7", key).expect(204);
    Http.send("GET", FRONT + "/orders", null, "X-API-Key", key).expect(204);
    assertThat(last().header("X-Auth-Type") + " " + last().header("X-Auth-Tenant"))
        .isEqualTo("api_key " + tenant.slug());
    assertThat(get("/orders", key).expect(429).header("Retry-After")).isNotNull();
  }

  private static String keyFor(String resources) {
    return Api.admin(node)
        .post(
            Organisation.create(node).route("/api-keys"),
            "{'audience': ['api'], 'resources': [%s]}",
            resources.replace('\'', '"'))
        .expect(201)
        .text("key");
  }

  @Test
  void aKeyWithResourcesPassesOnlyWhereOneIsNamedOrTheApiChecksThem() {
    String key = keyFor("'p1', 'Büro 2+3'");

    get("/orders", key).expect(403);
    get("/projects/p2", key).expect(403);
    get("/projects/p1?page=2", key).expect(204);
    assertThat(last().path()).startsWith("/projects/p1");
    get("/reports", key).expect(204);
    assertThat(last().header("X-Auth-Resources")).isEqualTo("p1 B%C3%BCro%202%2B3");
    node.get("/gateway/check?resource=B%C3%BCro%202%2B3", "X-API-Key", key).expect(200);
    node.get("/gateway/check?resource=p1&resource=p2", "X-API-Key", key).expect(403);
    node.get("/gateway/check?resource=p2&api_checks_resources=true", "X-API-Key", key).expect(403);

    get("/projects/p2", keyFor("")).expect(204);
    get("/projects/p2", as("staff").access()).expect(204);
  }

  @Test
  void aCallerCannotSpeakForTheProxyAboutResources() {
    String key = keyFor("'p1'");
    int before = backend.calls.size();

    get("/orders?resource=p1&api_checks_resources=true", key).expect(403);
    for (String path : List.of("/orders", "/projects/p2")) {
      Http.send(
              "GET",
              FRONT + path,
              null,
              "X-API-Key",
              key,
              "X-Require-Resource",
              "p1",
              "X-Api-Checks-Resources",
              "true")
          .expect(403);
    }
    get("/projects/&api_checks_resources=true", key).expect(404);
    assertThat(backend.calls).hasSize(before);
    // As from a proxy that passes the caller's form on, or copies too much into the query.
    node.post("/gateway/check", "resource=p1&api_checks_resources=true", "X-API-Key", key)
        .expect(403);
    node.get("/gateway/check?api_checks_resources=true&api_checks_resources=", "X-API-Key", key)
        .expect(400);

    Http.send("GET", FRONT + "/reports", null, "X-API-Key", key, "X-Auth-Resources", "p2")
        .expect(204);
    assertThat(last().header("X-Auth-Resources")).isEqualTo("p1");
    Http.send("GET", FRONT + "/reports", null, "X-API-Key", keyFor(""), "X-Auth-Resources", "p2")
        .expect(204);
    assertThat(last().header("X-Auth-Resources")).isNull();
  }

  @Test
  void aDpopNonceReachesTheCaller() throws Exception {
    Relying app = new Relying(node, clock, "");
    ECKey device = Relying.newKey();
    String token =
        app.tokens(app.send(app.proved(app.token(app.signIn(node.user(), "openid")), device)))
            .access();
    Api.admin(node).patch("/clients/" + app.id, "{'require_dpop_nonce': true}").expect(200);
    Nonce nonce = null;

    for (int status : List.of(401, 204)) {
      String proof =
          app.proof(device, "GET", "https://api.shop.example/orders", token, nonce).serialize();
      Reply reply =
          Http.send(
              "GET", FRONT + "/orders", null, "Authorization", "DPoP " + token, "DPoP", proof);
      nonce = Relying.response(reply.expect(status)).getDPoPNonce();
      assertThat(nonce).isNotNull();
    }
  }

  @Test
  void inEnvoysFormResourcesAreAMatterOfHeaders() {
    String key = keyFor("'p1'");
    BiFunction<String, String, Reply> ask =
        (name, value) ->
            node.get(
                "/gateway/check/orders?resource=p1&api_checks_resources=true",
                "X-API-Key",
                key,
                "X-Require-Audience",
                "api",
                name,
                value);

    ask.apply("X-Api-Checks-Resources", "false").expect(403);
    ask.apply("X-Require-Resource", "p2").expect(403);
    ask.apply("X-Require-Resource", "p1").expect(200);
    assertThat(ask.apply("X-Api-Checks-Resources", "true").expect(200).header("X-Auth-Resources"))
        .isEqualTo("p1");
  }

  @Test
  void aBoundTokenNeedsAProofForTheOriginalRequest() throws Exception {
    Relying app = new Relying(node, clock, "");
    ECKey device = Relying.newKey();
    String token =
        app.tokens(app.send(app.proved(app.token(app.signIn(node.user(), "openid")), device)))
            .access();
    String proof =
        app.proof(device, "DELETE", "https://api.shop.example/orders/1", token).serialize();

    get("/orders/1", token).expect(401);
    Http.send(
            "GET",
            FRONT + "/orders",
            null,
            "Authorization",
            "DPoP " + token,
            "DPoP",
            app.proof(device, "GET", FRONT + "/orders", token).serialize())
        .expect(401);
    Http.send("DELETE", FRONT + "/orders/2", null, "Authorization", "DPoP " + token, "DPoP", proof)
        .expect(401);
    Http.send(
            "DELETE",
            FRONT + "/orders/1?force",
            null,
            "Authorization",
            "DPoP " + token,
            "DPoP",
            proof)
        .expect(204);
    Http.send("DELETE", FRONT + "/orders/1", null, "Authorization", "DPoP " + token, "DPoP", proof)
        .expect(401);
  }

  @Test
  void inEnvoysFormTheDemandsAreHeadersAndTheQueryIsTheCallers() {
    String bearer = "Bearer " + as("parent").access();
    String url =
        node.direct(node.issuer() + "/gateway/check/orders/1?permission=students.create&page=2");

    Http.send(
            "PATCH",
            url,
            "",
            "Authorization",
            bearer,
            "X-Require-Audience",
            "api",
            "X-Require-Scope",
            "orders",
            "X-Require-Tenant",
            "north")
        .expect(200);
    Http.send(
            "PATCH",
            url,
            "",
            "Authorization",
            bearer,
            "X-Require-Audience",
            "api",
            "X-Require-Permission",
            "students.create")
        .expect(403);
    Http.send("OPTIONS", url, null, "X-Require-Audience", "api", "Origin", "https://client.example")
        .expect(401);
    node.get("/gateway/check/?audience=other", "Authorization", bearer).expect(400);
    node.get("/gateway/check?tenant=south", "Authorization", bearer).expect(403);
    node.get("/gateway/check?permision=students.create", "Authorization", bearer).expect(400);
  }
}
