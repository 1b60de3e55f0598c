package dev.lintel.directory.apikeys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ApiKeysTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Organisation.Person admin = tenant.person("admin");
  private final String keys = tenant.route("/api-keys");

  private Reply create(String body, Object... values) {
    return admin.api().post(keys, body, values).expect(201);
  }

  @Test
  void aKeyIsShownOnceAndDescribedOnlyToItsAudience() {
    Reply made =
        create(
            "{'name': 'Sync', 'scopes': ['orders'], 'audience': ['api'], 'resources': ['projects/7'], 'roles': ['guardian']}");
    String key = made.text("key");

    assertThat(otherNode.app("api").introspect(key).json())
        .containsEntry("active", true)
        .containsEntry("token_type", "api_key")
        .containsEntry("tenant", tenant.slug())
        .containsEntry("scope", "orders")
        .containsEntry("resources", List.of("projects/7"))
        .containsEntry("permissions", List.of("students.grades:read"));
    assertThat(shop.introspect(key).json()).isEqualTo(Map.of("active", false));
    assertThat(api.isActive(key.substring(0, key.length() - 1))).isFalse();

    Reply listed = admin.api().get(keys);
    assertThat(key).startsWith("lak_").startsWith(listed.each("prefix").get(0));
    assertThat(listed.each("created_by/id")).containsExactly(admin.id().toString());
    assertThat(listed.each("last_used_at")).containsExactly(clock.instant().toString());
    assertThat(listed.body() + database.dump()).doesNotContain(key.substring(10));
  }

  @Test
  void itEndsByExpiryRevocationOrItsTenantsSuspension() {
    String expiring =
        create("{'audience': 'api', 'expires_at': '%s'}", clock.instant().plusSeconds(5))
            .text("key");
    Reply revoked = create("{'audience': 'api'}");
    String lasting = create("{'audience': 'api'}").text("key");

    admin.api().delete(keys + "/" + revoked.text("id")).expect(204);
    clock.advanceSeconds(4);
    assertThat(Stream.of(expiring, revoked.text("key"), lasting).map(api::isActive))
        .containsExactly(true, false, true);
    clock.advanceSeconds(1);
    assertThat(api.isActive(expiring)).isFalse();
    Api.admin(node).patch(tenant.route(), "{'status': 'suspended'}").expect(200);
    assertThat(api.isActive(lasting)).isFalse();
  }

  @Test
  void sixtyRequestsAMinuteCountAcrossNodes() {
    String key = create("{'audience': 'api'}").text("key");
    assertThat(api.introspect(key).header("RateLimit")).isEqualTo("\"default\";r=59;t=60");

    List<Integer> statuses =
        Together.run(
                8,
                i ->
                    IntStream.range(0, 8)
                        .mapToObj(
                            n ->
                                (i % 2 == 0 ? node : otherNode).app("api").introspect(key).status())
                        .toList())
            .stream()
            .flatMap(List::stream)
            .toList();

    assertThat(statuses).containsOnly(200, 429).filteredOn(status -> status == 200).hasSize(59);
    clock.advanceSeconds(59);
    assertThat(api.introspect(key).header("Retry-After")).isEqualTo("1");
    clock.advanceSeconds(1);
    assertThat(api.isActive(key)).isTrue();
  }

  @Test
  void aKeyForLintelActsAsItselfWithinItsRank() {
    Reply made = create("{'scopes': 'lintel:admin'}");
    Api key = new Api(node, made.text("key"));

    String invitation =
        key.post(tenant.route("/invitations"), "{'email': 'a@example.com'}").expect(201).text("id");

    key.post(tenant.route("/invitations"), "{'email': 'b@example.com', 'roles': ['owner']}")
        .expect(403);
    key.get("/tenants/north").expect(404);
    assertThat(
            database.column(
                "select actor_type || actor_id from audit_events where resource_id = ?",
                invitation))
        .containsExactly("api_key" + made.text("id"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'roles': ['owner']",
        "'scopes': ['lintel:account']",
        "'scopes': ['lintel:admin', 'orders']",
        "'scopes': ['lintel:admin'], 'audience': ['api']",
        "'expires_at': '2020-01-01'",
        "'roles': ['nobody']"
      })
  void aKeyCannotHave(String terms) {
    admin.api().post(keys, "{" + terms + "}").expect(400);
  }
}
