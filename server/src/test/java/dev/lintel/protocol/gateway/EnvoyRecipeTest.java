package dev.lintel.protocol.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.jwk.ECKey;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.Manual;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The manual's filter, applied by the rules of Envoy's ext_authz.proto. No Envoy runs. */
class EnvoyRecipeTest extends ServerTest {
  private static JsonNode filter;

  @BeforeAll
  static void read() throws IOException {
    String recipe =
        Manual.example("apps/gateways.md", "ext_authz").replace("https://api.shop.example", "api");
    filter = Json.tree(new Yaml().<Map<String, Object>>load(recipe)).path("typed_config");
  }

  /** Envoy has the names of headers in lower case. */
  private static Reply check(Map<String, String> callers) {
    Map<String, String> sent = new HashMap<>(callers);
    sent.keySet()
        .removeIf(name -> !name.equals("authorization") && !lists("/allowed_headers", name));
    filter
        .at("/http_service/authorization_request/headers_to_add")
        .forEach(
            header -> sent.put(header.path("key").asString(), header.path("value").asString()));
    return node.get(
        filter.at("/http_service/path_prefix").asString() + "/orders?page=2",
        sent.entrySet().stream()
            .flatMap(header -> Stream.of(header.getKey(), header.getValue()))
            .toArray(String[]::new));
  }

  private static boolean lists(String list, String name) {
    return filter
        .at(list + "/patterns")
        .valueStream()
        .anyMatch(
            pattern ->
                pattern.has("prefix")
                    ? name.startsWith(pattern.path("prefix").asString())
                    : name.equals(pattern.path("exact").asString()));
  }

  private static String key(String definition) {
    return Api.admin(node)
        .post(Organisation.create(node).route("/api-keys"), definition)
        .expect(201)
        .text("key");
  }

  @Test
  void anApiKeyPassesInEitherHeader() {
    String key = key("{'audience': ['api']}");

    check(Map.of("authorization", "Bearer " + key)).expect(200);
    Reply reply = check(Map.of("x-api-key", key)).expect(200);

    assertThat(reply.header("X-Auth-Type")).isEqualTo("api_key");
    assertThat(
            lists("/http_service/authorization_response/allowed_upstream_headers", "x-auth-type"))
        .isTrue();
  }

  @Test
  void aBoundTokenPassesWithItsProof() throws Exception {
    Relying app = new Relying(node, clock, "");
    ECKey device = Relying.newKey();
    String token =
        app.tokens(app.send(app.proved(app.token(app.signIn(node.user(), "openid")), device)))
            .access();
    String address = "https://127.0.0.1:" + node.port() + "/orders";
    String proof = app.proof(device, "GET", address, token).serialize();

    check(Map.of("authorization", "DPoP " + token)).expect(401);
    check(Map.of("authorization", "DPoP " + token, "dpop", proof)).expect(200);
    assertThat(
            lists(
                "/http_service/authorization_response/allowed_client_headers_on_success",
                "dpop-nonce"))
        .isTrue();
  }

  @Test
  void aCallerCannotSpeakForEnvoy() {
    String forAnotherApi = key("{'audience': ['other']}");
    String kept = key("{'audience': ['api'], 'resources': ['p1']}");

    check(Map.of("x-api-key", forAnotherApi, "x-require-audience", "other")).expect(401);
    check(Map.of("x-api-key", kept, "x-require-resource", "p1", "x-api-checks-resources", "true"))
        .expect(403);
  }
}
