package dev.lintel.base.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.authn.sessions.Grants;
import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Pictures;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The second wall between tenants: what a query sees that has forgotten its filter. */
class RowLevelSecurityTest extends ServerTest {
  /** The tables that name a tenant and are not under forced row-level security, and why. */
  private static final Map<String, String> EXEMPT =
      Map.ofEntries(
          entry("audit_events", "has row security, but not forced: the owner purges and erases"),
          entry("sessions", "a person's; found by its cookie, before any tenant is known"),
          entry("grants", "a person's; found by a token's id, in one statement for each refresh"),
          entry("consents", "a person's; read with the grant"),
          entry("impersonations", "a person's, and ended by a job; holds only ids and who acted"),
          entry("legal_decisions", "a person's; the tenant only says where they decided"),
          entry("dismissed_offers", "a person's; the tenant must not learn of it"),
          entry("tenants", "the installation's list, in which a request finds its tenant"),
          entry("tenant_moves", "shared by the tenants that must agree; holds only their names"));

  /** All other tables without row security. Being named here, no new one is overlooked. */
  private static final List<String> WITHOUT_A_TENANT =
      List.of(
          """
          apis assumed_auth_times attributes audit_head audit_links audit_outbox audit_start authenticators
          clients codes confined_links contact_changes databasechangelog databasechangeloglock
          definitions device_requests factor_removals federation_keys form_answers
          frontchannel_logouts further_details hooks identities
          legal_documents limits logouts manifest_accounts manifest_entries manifest_fields messages
          passkeys providers pushed_requests recovery_codes revisions revoked_tokens root_key
          signin_failures signing_keys undo_actions upstream_trips user_attributes users
          key_destructions relay_ids
          """
              .split("\\s+"));

  /** The column that says whose a row is, where that is not {@code tenant_id}. */
  private static final Map<String, String> OWNED_BY =
      Map.of("daily_figures", "tenant", "active_people", "tenant", "deliveries", "webhook_id");

  private static final String TABLES =
      "select relname from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'p')";

  private static final Database server = node.application().service(Database.class);
  private static UUID own;
  private static UUID ownWebhook;
  private static UUID member;

  @AutoClose private static final Receiver receiver = new Receiver();

  @AutoClose
  private static final Database asOwner = new Database(DatabaseUrl.parse(database.url("owner")), 2);

  static List<String> tenantTables() {
    return database.column(TABLES + " order by 1").stream()
        .filter(table -> !EXEMPT.containsKey(table) && !WITHOUT_A_TENANT.contains(table))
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
      String webhook =
          api.post(
                  tenant.route("/webhooks"),
                  "{'url': '%s', 'events': 'audit.*', 'personal_data': true}",
                  receiver.url())
              .expect(201)
              .text("id");
      api.post(tenant.route("/webhooks/" + webhook + "/test"), "{}").expect(202);
      receiver.await(i + 1);
      api.patch(tenant.route("/webhooks/" + webhook), "{'enabled': false}").expect(200);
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
      tenant.person("member").api().delete("/me/tenants/" + tenant.slug()).expect(204);
      own = UUID.fromString(api.get(tenant.route()).text("id"));
      ownWebhook = UUID.fromString(webhook);
      member = owner.id();
      Together.eventually(
          "the sign-in is counted",
          () -> database.count("active_people where tenant = ?", own.toString()) > 0);
    }
  }

  @Test
  void everyTableIsUnderForcedRowSecurityOrIsNamedHere() {
    assertThat(database.column(TABLES + " and not (relrowsecurity and relforcerowsecurity)"))
        .as("the tables without it: call wall_off for a new one, or name it in this test")
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(EXEMPT.keySet().stream(), WITHOUT_A_TENANT.stream()).toList());
  }

  @Test
  void aTableThatNamesATenantGoesWithoutOnlyForAReason() {
    List<String> found = tablesThatNameATenant();

    assertThat(found).doesNotContainAnyElementsOf(WITHOUT_A_TENANT).containsAll(EXEMPT.keySet());
    assertThat(found).containsAll(tenantTables());
  }

  @ParameterizedTest
  @MethodSource("tenantTables")
  void aQueryWithoutAFilterSeesOnlyItsTenantAndWithoutAScopeNothing(String table) {
    assertThat(database.count(table + " where not " + isOwn(table))).isPositive();

    assertThat(
            server.inTenant(
                own,
                () ->
                    server.list(
                        "select " + isOwn(table) + " as own from " + table,
                        row -> row.flag("own"))))
        .containsOnly(true);
    assertThat(server.exists("select from " + table)).as("after the transaction").isFalse();
    assertThat(asOwner.exists("select from " + table)).as("even for the schema's owner").isFalse();
  }

  @ParameterizedTest
  @MethodSource("tenantTables")
  void noScopeChangesAnotherTenantsRows(String table) {
    assertThat(
            server.inTenant(
                own, () -> server.update("delete from " + table + " where not " + isOwn(table))))
        .isZero();
    assertThat(server.acrossTenants(() -> server.update("delete from " + table))).isZero();
    assertThat(server.ofPerson(member, () -> server.update("delete from " + table))).isZero();
    String giveAway = "update %s set %s = gen_random_uuid()".formatted(table, ownerColumn(table));
    assertThatThrownBy(() -> server.inTenant(own, () -> server.update(giveAway)))
        .rootCause()
        .hasMessageContaining("row-level security");
  }

  @Test
  void aJobHasDeliveriesAndFiguresAndNoOtherRowsOfATenant() {
    assertThat(tenantTables())
        .filteredOn(table -> server.inJob(() -> server.exists("select from " + table)))
        .containsExactly("active_people", "daily_figures", "deliveries");
  }

  @Test
  void whatIsSentToTheInstallationAboutATenantIsNotTheTenants() {
    Api ops = Api.admin(node);
    String webhook =
        ops.post("/webhooks", "{'url': '%s', 'events': 'tenant.updated'}", receiver.url())
            .expect(201)
            .text("id");
    ops.patch("/tenants/" + own, "{'name': 'Renamed'}").expect(200);
    receiver.await(call -> call.at("/data/after/name").equals("Renamed"));
    Supplier<List<UUID>> seen =
        () ->
            server.list(
                "select webhook_id from deliveries where ordering_key = ?",
                row -> row.id("webhook_id"),
                own.toString());

    assertThat(server.inTenant(own, seen)).containsOnly(ownWebhook);
    assertThat(server.inTenantOrInstallation(null, seen))
        .contains(UUID.fromString(webhook))
        .doesNotContain(ownWebhook);
    ops.delete("/webhooks/" + webhook).expect(204);
  }

  @Test
  void anOperatorsOwnApplicationNameDoesNotOpenWhatReleaseOneNeeds() {
    String url = database.url("runtime") + "?ApplicationName=login";
    try (Database named = new Database(DatabaseUrl.parse(url), 2)) {
      assertThat(named.exists("select from deliveries")).isFalse();
      assertThat(named.list("show application_name", row -> row.text("application_name")))
          .containsExactly("lintel (scoped) login");
    }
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

  /** By a column's name, by a foreign key that leads to a tenant, or by a value that is stored. */
  private static List<String> tablesThatNameATenant() {
    return database.column(
        """
        with recursive columns as (
          select attrelid, attnum, attname, relname from pg_attribute join pg_class c on c.oid = attrelid
          where relname in (%s) and relnamespace = 'public'::regnamespace and attnum > 0 and not attisdropped),
        naming as (
          select attrelid, attnum from columns
          where attname like '%%tenant%%' or (relname = 'tenants' and attname in ('id', 'slug'))
            or xpath_exists('//row', query_to_xml(
              format('select 1 as found from %%I where translate(%%I::text, ''{}'', '',,'') ~ %%L limit 1',
                relname, attname, '(^|,)' || ? || '(,|$)'), true, false, ''))
          union
          select conrelid, conkey[array_position(confkey, attnum)] from naming
          join pg_constraint on confrelid = attrelid and attnum = any(confkey))
        select distinct relname from naming join columns using (attrelid, attnum)
        """
            .formatted(TABLES),
        own.toString());
  }

  private static String ownerColumn(String table) {
    return OWNED_BY.getOrDefault(table, "tenant_id");
  }

  private static String isOwn(String table) {
    return "(%s::text in ('%s', '%s'))".formatted(ownerColumn(table), own, ownWebhook);
  }
}
