package dev.lintel.platform;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.sessions.Grants;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Pictures;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The second wall between tenants: what a query sees that has forgotten its filter. */
class RowLevelSecurityTest extends ServerTest {
  /** These name a tenant, but belong to a person or to the installation. */
  private static final List<String> NOT_A_TENANTS =
      List.of(
          "audit_events", "consents", "grants", "impersonations", "legal_decisions", "sessions");

  private static final Database server = node.application().service(Database.class);
  private static UUID own;
  private static UUID member;

  static List<String> tenantTables() {
    return database
        .column(
            "select table_name from information_schema.columns where table_schema = 'public' and column_name = 'tenant_id' order by 1")
        .stream()
        .filter(table -> !NOT_A_TENANTS.contains(table))
        .toList();
  }

  @BeforeAll
  static void twoTenantsWithRowsInEveryTable() throws IOException {
    clock.reset();
    for (int i = 0; i < 2; i++) {
      Organisation tenant = Organisation.create(node);
      Organisation.Person owner = tenant.person("owner");
      Api api = owner.api();
      api.patch(tenant.route("/members/" + owner.id()), "{'profiles': [{'key': 'staff'}]}")
          .expect(200);
      api.post(tenant.route("/assignments"), "{'user_id': '%s', 'role': 'teacher'}", owner.id())
          .expect(201);
      api.post(tenant.route("/invitations"), "{'email': '%s'}", User.fresh().email()).expect(201);
      api.post(tenant.route("/roles"), "{'key': 'own'}").expect(201);
      api.post(tenant.route("/api-keys"), "{}").expect(201);
      api.post(
              tenant.route("/webhooks"),
              "{'url': 'https://hooks.example', 'events': '*', 'enabled': false}")
          .expect(201);
      api.upload(
              "POST", tenant.route("/imports"), "email\na@example.com".getBytes(UTF_8), "text/csv")
          .expect(202);
      api.upload("PUT", tenant.route("/logo"), Pictures.of("png", 8, 8), "image/png").expect(200);
      String code =
          api.post(tenant.route("/access-codes"), "{'plan': 'basic'}")
              .expect(201)
              .at("/items/0/code")
              .asString();
      api.post("/me/activation", "{'code': '%s'}", code).expect(200);
      own = UUID.fromString(api.get(tenant.route()).text("id"));
      member = owner.id();
    }
  }

  @ParameterizedTest
  @MethodSource("tenantTables")
  void aQueryWithoutAFilterSeesOnlyItsTenantAndWithoutAScopeNothing(String table) {
    assertThat(database.count(table + " where tenant_id <> ?", own)).isPositive();

    assertThat(
            server.inTenant(
                own,
                () -> server.list("select tenant_id from " + table, row -> row.id("tenant_id"))))
        .containsOnly(own);
    assertThat(server.exists("select from " + table)).as("after the transaction").isFalse();
    assertThat(database.as("owner").sql("select * from " + table).query().listOfRows())
        .as("even for the schema's owner")
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("tenantTables")
  void noScopeChangesAnotherTenantsRows(String table) {
    assertThat(
            server.inTenant(
                own, () -> server.update("delete from " + table + " where tenant_id <> ?", own)))
        .isZero();
    assertThat(server.acrossTenants(() -> server.update("delete from " + table))).isZero();
    assertThat(server.ofPerson(member, () -> server.update("delete from " + table))).isZero();
    assertThatThrownBy(
            () ->
                server.inTenant(
                    own,
                    () -> server.update("update " + table + " set tenant_id = gen_random_uuid()")))
        .rootCause()
        .hasMessageContaining("row-level security");
  }

  @Test
  void anInnerScopeAndTheFunctionForTokensPutTheOuterOneBack() {
    List<UUID> seen =
        server.inTenant(
            own,
            () -> {
              assertThat(
                      server.acrossTenants(
                          () -> server.exists("select from memberships where tenant_id <> ?", own)))
                  .isTrue();
              server.exists("select member_roles(tenant_id, user_id, null, now()) from grants");
              return server.list("select * from memberships", row -> row.id("tenant_id"));
            });

    assertThat(seen).containsOnly(own);
  }

  @Test
  void readingAGrantLeavesNoScopeBehind() {
    Tokens tokens = shop.signIn(node.user(Fixture.NORTH, Fixture.SOUTH), "tenant", "south");
    UUID grant = UUID.fromString((String) tokens.accessClaims().get("grant_id"));
    Supplier<List<UUID>> seenAfterwards =
        () -> {
          assertThat(node.application().service(Grants.class).find(grant).orElseThrow().roles())
              .isPresent();
          return server.list("select * from memberships", row -> row.id("tenant_id"));
        };

    assertThat(seenAfterwards.get()).isEmpty();
    assertThat(server.transaction(seenAfterwards)).isEmpty();
    assertThat(server.inTenant(own, seenAfterwards)).containsOnly(own);
  }

  @Test
  void aPersonReadsTheirOwnRowsInEveryTenant() {
    UUID id = shop.signIn(node.user(Fixture.NORTH, Fixture.SOUTH), "tenant", "south").userId();

    assertThat(
            server.ofPerson(
                id, () -> server.list("select * from memberships", row -> row.id("user_id"))))
        .containsExactly(id, id);
  }
}
