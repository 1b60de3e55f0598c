package dev.lintel.directory.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClientsApiTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final String id = "made-" + UUID.randomUUID();
  private final String route = "/clients/" + id;

  private String machine(String more, Object... values) {
    return ops.post(
            "/clients",
            "{'client_id': '" + id + "', 'grant_types': ['client_credentials']" + more + "}",
            values)
        .expect(201)
        .text("client_secret");
  }

  private Reply token(String secret) {
    return node.app(id).machineToken("client_secret", secret);
  }

  @Test
  void aSecretIsMadeShownOnceAndSurvivesOtherChanges() {
    String secret =
        machine(", 'client_name': 'Nightly sync', 'access_token_ttl': '2m', 'scope': 'orders'");

    Reply changed = ops.patch(route, "{'audience': ['api'], 'access_token_ttl': null}").expect(200);

    assertThat(token(secret).json())
        .containsEntry("expires_in", 900)
        .containsEntry("scope", "orders");
    assertThat(ops.get("/clients?q=NIGHTLY&grant_type=client_credentials").each("client_id"))
        .containsExactly(id);
    assertThat(changed.body() + ops.get(route).body() + database.dump()).doesNotContain(secret);
    assertThat(ops.post("/clients", "{'client_id': '%s', 'grant_types': []}", id).outcome())
        .isEqualTo("409 already_exists");
    assertThat(ops.patch(route, "{'token_endpoint_auth_method': 'none'}").text("detail"))
        .contains("cannot have client_credentials");
  }

  @Test
  void theOldSecretWorksForTheOverlapAndNoLonger() {
    String first = machine("");
    String second =
        ops.post(route + "/secrets", "{'overlap': '5m'}").expect(201).text("client_secret");
    ops.patch(route, "{'client_name': 'Renamed'}").expect(200);

    clock.advanceSeconds(299);
    assertThat(Stream.of(first, second).map(secret -> token(secret).status()))
        .containsExactly(200, 200);
    clock.advanceSeconds(1);
    assertThat(Stream.of(first, second).map(secret -> token(secret).status()))
        .containsExactly(401, 200);

    String third = ops.post(route + "/secrets", "{'overlap': 0}").text("client_secret");
    assertThat(Stream.of(second, third).map(secret -> token(secret).status()))
        .containsExactly(401, 200);
  }

  @Test
  void disablingStopsItAndADeletedOnesTokensNeverComeBack() {
    String secret = machine(", 'audience': 'api'");
    String token = token(secret).tokens().access();

    ops.patch(route, "{'status': 'disabled'}").expect(200);
    assertThat(token(secret).error()).isEqualTo("invalid_client");
    ops.delete(route).expect(204);
    ops.get(route).expect(404);
    machine(", 'audience': 'api'");

    assertThat(api.isActive(token)).isFalse();
  }

  @Test
  void deletingAnAppEndsItsGrantsAndConsents() {
    ops.post(
            "/clients",
            "{'client_id': '%s', 'client_secret': '%s', 'redirect_uris': ['%s'], 'require_consent': true}",
            id,
            Fixture.SECRET,
            App.CALLBACK)
        .expect(201);
    App app = node.app(id);
    Tokens tokens = app.tokens(app.open(browser).signIn(node.user()).choose("decision", "allow"));

    ops.delete(route).expect(204);

    assertThat(
            database.count("consents where user_id = ?", tokens.userId())
                + database.count("grants where user_id = ?", tokens.userId()))
        .isZero();
  }

  @Test
  void aServiceAccountHoldsRolesInItsTenantAsTheyAreNow() {
    Organisation tenant = Organisation.create(node);
    Tokens tokens =
        token(
                machine(
                    ", 'tenant': '%s', 'roles': ['admin', 'guardian'], 'scope': 'lintel:admin permissions'",
                    tenant.slug()))
            .tokens();
    Api service = new Api(node, tokens.access());

    assertThat(tokens.accessClaims())
        .containsEntry("roles", List.of("admin", "guardian"))
        .containsEntry("permissions", List.of("students.grades:read"));
    service.get(tenant.route("/members")).expect(200);
    service.get("/tenants/north/members").expect(404);

    ops.patch(route, "{'roles': ['viewer']}").expect(200);
    service.get(tenant.route("/members")).expect(403);
    assertThat(node.app("gateway").introspect(tokens.access()).json())
        .containsEntry("roles", List.of("viewer"))
        .containsEntry("permissions", List.of());
    assertThat(ops.patch(route, "{'tenant': null}").outcome()).isEqualTo("400 unknown_role");
  }

  @Test
  void aRequestLimitCountsItsTokensAndApiCallsButNotAStrangersGuesses() {
    String secret =
        machine(", 'request_limit': 2, 'scope': 'lintel:admin', 'platform_role': 'auditor'");
    token("wrong".repeat(8)).expect(401);

    Reply first = token(secret);
    assertThat(first.header("RateLimit")).isEqualTo("\"default\";r=1;t=60");
    assertThat(first.header("RateLimit-Policy")).isEqualTo("\"default\";q=2;w=60");
    Api own = new Api(node, first.tokens().access());
    own.get("/keys").expect(200);
    clock.advanceSeconds(20);

    assertThat(own.get("/keys").outcome()).isEqualTo("429 rate_limited");
    assertThat(token(secret).expect(429).header("Retry-After")).isEqualTo("40");
    clock.advanceSeconds(40);
    token(secret).expect(200);
  }
}
