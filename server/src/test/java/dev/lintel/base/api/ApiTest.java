package dev.lintel.base.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.base.web.Allowed;
import dev.lintel.testing.Http;
import dev.lintel.testing.OpenApi;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;
import tools.jackson.databind.JsonNode;

/** The API's common ground. No request here rotates a key of the shared installation. */
class ApiTest extends ServerTest {
  private static final String KEYS = "/api/v1/keys";
  private static final String ROTATE = KEYS + "/rotate";
  private static final String MISTAKE = "{\"all\": true}";

  private final String admin = machine("ops");
  private final JsonNode description =
      Json.MAPPER.readTree(node.get("/api/v1/openapi.json").body());

  @BeforeAll
  static void callers() {
    node.apply(
        """
        clients:
          - &staff {client_id: auditor, client_secret: "${SECRET}", grant_types: [client_credentials],
                    scope: "lintel:admin", platform_role: auditor}
          - {<<: *staff, client_id: support, platform_role: support}
          - {<<: *staff, client_id: wrong-scope, platform_role: admin, scope: "lintel:account"}
          - {<<: *staff, client_id: pretender, platform_role: admin, scope: orders, audience: "%s"}
          - {client_id: no-role, client_secret: "${SECRET}", grant_types: [client_credentials], scope: "lintel:admin"}
          - {client_id: console, client_secret: "${SECRET}", scope: "openid lintel:admin", platform_role: admin,
             redirect_uris: "https://client.example/callback"}
        """
            .formatted(node.issuer()));
  }

  @Test
  void everyRouteHasAnAccessRuleAndTheDescriptionKnowsTheSameRoutesAndRules() {
    Map<String, String> routes = new TreeMap<>();
    node.application()
        .service(RequestMappingHandlerMapping.class)
        .getHandlerMethods()
        .forEach(
            (mapping, handler) -> {
              Allowed rule = AccessRules.ruleOf(handler);
              assertThat(rule).as("the access rule of " + handler).isNotNull();
              for (String path : mapping.getPatternValues()) {
                if (path.startsWith("/api/") || path.startsWith("/access/")) {
                  mapping
                      .getMethodsCondition()
                      .getMethods()
                      .forEach(
                          method ->
                              routes.put(
                                  (method + " " + path).toLowerCase(Locale.ROOT),
                                  rule.value().at(path).name().toLowerCase(Locale.ROOT)));
                }
              }
            });

    Map<String, String> described = new TreeMap<>();
    description
        .path("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, operation) ->
                        described.put(
                            method + " " + path, operation.path("x-allowed").asString())));
    assertThat(described).isNotEmpty().isEqualTo(routes);
    assertThat(description.at("/servers/0/url").asString()).isEqualTo(node.issuer());
  }

  @ParameterizedTest // the 400 is the answer to a body that only an admin gets to have read
  @CsvSource({
    "ops, 200, 400",
    "support, 200, 403",
    "auditor, 200, 403",
    "no-role, 403, 403",
    "wrong-scope, 403, 403",
    "pretender, 403, 403",
    "machine, 401, 401"
  })
  void aMachineNeedsTheScopeAndAPlatformRole(String client, int list, int rotate) {
    assertThat(get(KEYS, machine(client)).status()).isEqualTo(list);
    assertThat(post(MISTAKE, machine(client)).status()).isEqualTo(rotate);
  }

  @Test
  void aPersonActsWithTheirOwnRoleAsItIsNow() {
    User user = User.fresh();
    String member = "memberships: [{tenant: north, roles: [owner]}]";
    node.apply(user.manifest(member));
    Tokens tokens = node.app("console").signIn(user, "scope", "openid lintel:admin");
    assertThat(get(KEYS, tokens.access()).text("code")).isEqualTo("forbidden");

    node.apply(user.manifest("platform_role: admin"));
    assertThat(get(KEYS, tokens.access()).status()).isEqualTo(200);
    assertThat(get(KEYS, shop.signIn(user).access()).status())
        .as("an ordinary app's token")
        .isEqualTo(401);
    assertThat(get(KEYS, tokens.id()).status()).isEqualTo(401);

    node.apply(user.manifest("platform_role: admin, status: disabled"));
    assertThat(get(KEYS, tokens.access()).status()).isEqualTo(401);
  }

  @Test
  void aMissingRevokedOrExpiredTokenIsChallenged() {
    String revoked = machine("ops");
    node.app("ops").revoke(revoked);

    Reply anonymous =
        OpenApi.conforming(node, "get", KEYS, node.get(KEYS + "?access_token=" + admin));
    assertThat(anonymous.text("code")).isEqualTo("unauthenticated");
    assertThat(anonymous.header("WWW-Authenticate")).isEqualTo("Bearer");
    assertThat(get(KEYS, revoked).header("WWW-Authenticate"))
        .isEqualTo("Bearer error=\"invalid_token\"");
    clock.advance(Duration.ofMinutes(15));
    assertThat(get(KEYS, admin).text("code")).isEqualTo("invalid_token");
  }

  @Test
  void aListComesInPagesThatAddUpToTheWhole() {
    Reply whole = get(KEYS, admin);
    assertThat(whole.json()).containsEntry("next_cursor", null);
    assertThat(whole.body()).doesNotContain("handle");
    assertThat(whole.header("Cache-Control")).isEqualTo("no-store");

    Reply first = get(KEYS + "?limit=4", admin);
    Reply second = get(KEYS + "?limit=4&cursor=" + first.text("next_cursor"), admin);

    assertThat(second.text("next_cursor")).isNull();
    assertThat(
            Stream.of(first, second)
                .flatMap(page -> ((List<?>) page.json().get("items")).stream())
                .toList())
        .hasSize(6)
        .isEqualTo(whole.json().get("items"));
  }

  @ParameterizedTest
  @CsvSource({
    "limit=0, invalid_request",
    "limit=501, invalid_request",
    "limit=x, invalid_request",
    "limit=1&limit=2, invalid_request",
    "cursor=!, invalid_cursor",
    "cursor=eA, invalid_cursor",
    "cursor=%00, invalid_request"
  })
  void aBadPageIsRefused(String query, String code) {
    assertThat(get(KEYS + "?" + query, admin).json())
        .containsEntry("status", 400)
        .containsEntry("code", code);
  }

  static Stream<Arguments> badBodies() {
    return Stream.of(
        Arguments.of(
            "{\"now\": \"soon\", \"algorithm\": \"HS256\"}",
            "validation_failed",
            "now must be true or false. algorithm must be one of"),
        Arguments.of("{\"nov\": true}", "validation_failed", "Did you mean \"now\"?"),
        Arguments.of(MISTAKE, "validation_failed", "needs now"),
        Arguments.of("{\"now\": false, \"now\": true}", "invalid_json", "repeats a member"),
        Arguments.of("{\"now\": true", "invalid_json", "line 1"),
        Arguments.of("{} {\"now\": true}", "invalid_json", "not valid JSON"),
        Arguments.of("[]", "invalid_json", "must be a JSON object"),
        Arguments.of(
            "{\"a\":".repeat(30) + "1" + "}".repeat(30), "invalid_json", "nested more than 20"),
        Arguments.of("[".repeat(5000), "invalid_json", "not valid JSON"),
        Arguments.of(" ".repeat(65_537), "invalid_request", "64 KB"));
  }

  @ParameterizedTest(name = "{2}")
  @MethodSource("badBodies")
  void aBadBodyIsRefusedWithItsCause(String body, String code, String cause) {
    Reply reply = post(body, admin);

    assertThat(reply.text("code")).isEqualTo(code);
    assertThat(reply.text("detail")).contains(cause);
  }

  @Test // or an emergency would quietly become an ordinary rotation
  void valuesOutsideAJsonBodyAreNotIgnored() {
    assertThat(node.post(ROTATE, "{\"now\": true}", "Authorization", "Bearer " + admin).status())
        .isEqualTo(415);
    assertThat(node.post(ROTATE + "?now=true", "", "Authorization", "Bearer " + admin).status())
        .isEqualTo(400);
  }

  @Test
  void everyRefusalIsAProblemWithTheRequestsId() {
    Reply own = node.get("/api/v1/nothing", "X-Request-ID", "req-42", "Accept", "text/html");
    Reply odd = Http.send("DELETE", node.issuer() + KEYS, null, "X-Request-ID", "<script>");

    assertThat(own.header("Content-Type")).isEqualTo("application/problem+json");
    assertThat(own.json()).containsEntry("code", "not_found").containsEntry("trace_id", "req-42");
    assertThat(own.header("X-Request-ID")).isEqualTo("req-42");
    assertThat(odd.status()).isEqualTo(405);
    assertThat(odd.text("trace_id")).matches("[0-9a-f]{32}").isEqualTo(odd.header("X-Request-ID"));
  }

  private static String machine(String client) {
    return node.app(client).machineToken().tokens().access();
  }

  private Reply get(String route, String token) {
    return OpenApi.conforming(
        node, "get", route.split("\\?")[0], node.get(route, "Authorization", "bearer " + token));
  }

  private Reply post(String json, String token) {
    return OpenApi.conforming(
        node,
        "post",
        ROTATE,
        node.post(
            ROTATE, json, "Authorization", "Bearer " + token, "Content-Type", "application/json"));
  }
}
