package dev.lintel.trail.audit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.recording.Recorded;
import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tampering is done as the superuser, and undone after each test. */
@Tag("slow")
class ChainTest {
  private static final List<String> TABLES =
      List.of("audit_events", "audit_links", "audit_head", "audit_start");
  private static final String SOME =
      "(select min(id) from audit_events where action = 'signin.succeeded')";
  private static final String PERSONAL =
      "(select min(id) from audit_events where action = 'user.created')";

  @AutoClose
  private static final Installation installation =
      new Installation()
          .with("LINTEL_DELETED_RETENTION", "0s")
          // A rotation would add records while the trail is being copied or put back.
          .with("LINTEL_KEY_ROTATION", "3650d");

  private static final TestDatabase database = installation.database;
  private static final Node node = installation.start();

  @BeforeEach
  void keepACopy() {
    node.app("no-refresh").open(node.browser()).signIn(node.user(Fixture.NORTH));
    awaitChained();
    TABLES.forEach(
        table -> database.update("create table kept_%1$s as table %1$s".formatted(table)));
  }

  @AfterEach
  void putItBack() {
    awaitChained();
    database.update(
        TABLES.stream()
            .map(
                "delete from %1$s; insert into %1$s overriding system value table kept_%1$s; drop table kept_%1$s;"
                    ::formatted)
            .collect(
                Collectors.joining(
                    " ", "begin; set local session_replication_role = replica; ", " commit")));
  }

  private static void awaitChained() {
    Together.eventually("all is chained", () -> database.count("audit_outbox") == 0);
  }

  private static Verification.Result verify(String... earlierHead) {
    awaitChained();
    return node.application()
        .service(Verification.class)
        .verify(Stream.of(earlierHead).findFirst());
  }

  @Test
  void recordsThatCommitOutOfOrderAreAllChained() throws SQLException {
    try (Connection slow = DatabaseUrl.parse(database.url("runtime")).connect()) {
      slow.setAutoCommit(false);
      slow.createStatement()
          .execute(
              "insert into audit_events (source, event_id, occurred_at, action, outcome, actor_type, resource_type, details) values ('test:', 'slow', now(), 'a.b', 'success', 'system', 'c', '{}')");
      Together.run(6, i -> Organisation.create(node));
      assertThat(verify().faults()).isEmpty();
      slow.commit();
    }
    assertThat(verify().faults()).isEmpty();
    assertThat(verify().records()).isEqualTo(database.count("audit_events")).isGreaterThan(20);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "source = 'client:x'",
        "event_id = 'x'",
        "occurred_at = occurred_at + '1 microsecond'",
        "action = 'signin.failed'",
        "outcome = 'failure'",
        "actor_type = 'client'",
        "actor_id = null",
        "impersonator = '{}'",
        "tenant_id = gen_random_uuid()",
        "user_id = null",
        "resource_type = 'x'",
        "resource_id = ''",
        "details = details - 'client_id'",
        "trace_id = 'x'",
        "origin_of = null",
        "ip_address = '192.0.2.1'",
        "user_agent = null",
        "personal = '{}'",
        "ip_address = null, user_agent = null, origin_salt = null"
      })
  void aChangeToAnyColumnIsReported(String change) {
    database.update("update audit_events set " + change + " where id = " + SOME);
    assertThat(verify().faults()).singleElement().asString().matches("Record \\d+ was changed.");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "update audit_events set personal = null, personal_salt = null where id = "
            + PERSONAL
            + " | Record \\d+ was changed.",
        "delete from audit_events where id = " + SOME + " | Record \\d+ is missing.",
        "with l as (delete from audit_links where position = 5 returning *) delete from audit_events using l where id = record_id | Link 5 is missing.",
        "with l as (delete from audit_links where position < 4 returning *) delete from audit_events using l where id = record_id | Links 1 to 3 are missing.",
        "with l as (delete from audit_links where position > 9 returning *) delete from audit_events using l where id = record_id | Links 10 to \\d+ are missing.",
        "update audit_links set linked_at = '2000-01-01' where position = 5 | Link 5 was changed.*",
        "delete from audit_links where position = 5 | Record \\d+ is not in the chain.",
        "update audit_start set (position, hash) = (select position, hash from audit_links where position = 3) | The mark of the chain's start.*",
        "insert into audit_links select -1, record_id, linked_at, digests, hash from audit_links limit 1 | There are links before.*",
        "delete from audit_head | The mark of the chain's end.*"
      })
  void soIsWhateverIsRemoved(String statement, String fault) {
    database.update(statement);
    assertThat(verify().faults()).anyMatch(found -> found.matches(fault));
  }

  @Test
  void newRecordsDoNotMendAChainThatWasCutBack() {
    database.update(
        "with l as (delete from audit_links where position > 9 returning *) delete from audit_events using l where id = record_id");
    database.update(
        "update audit_head set (position, hash) = (select position, hash from audit_links where position = 9)");
    Organisation.create(node);

    assertThat(verify().faults()).containsExactly("Link 10 is missing.");
  }

  @Test
  void aTrailThatWasSetBackWholeShowsAgainstAnEarlierHead() {
    Organisation.create(node);
    String head = verify().head();
    assertThat(verify(head).faults()).isEmpty();
    putItBack();
    TABLES.forEach(
        table -> database.update("create table kept_%1$s as table %1$s".formatted(table)));

    assertThat(verify(head).faults()).singleElement().asString().startsWith("The chain is shorter");
    Organisation.create(node);
    assertThat(verify(head).faults())
        .singleElement()
        .asString()
        .endsWith("is not the one that it was.");
  }

  @Test
  void anonymisingErasesAPersonAndNoOneElseAndTheChainHolds() {
    Api ops = Api.admin(node);
    Organisation tenant = Organisation.create(node);
    User user = User.fresh();
    ops.upload(
            "POST",
            tenant.route("/imports"),
            ("email,given_name\n" + user.email() + ",Nickname").getBytes(UTF_8),
            "text/csv")
        .expect(202);
    Together.eventually(
        "it is imported", () -> !tenant.trail(database, "import.finished").isEmpty());
    node.apply(user.manifest("memberships: [{tenant: %s}]".formatted(tenant.slug())));
    Browser browser =
        node.browser()
            .header("X-Forwarded-For", "203.0.113.77")
            .header("User-Agent", "Their own browser");
    App shop = node.app("shop");
    UUID id = shop.tokens(shop.open(browser).signIn(user.email(), "wrong").signIn(user)).userId();
    ops.post("/revocations", "{'user_id': '%s', 'reason': 'Nickname asked'}", id).expect(204);
    String foreign =
        "{'id': '%s', 'action': 'order.placed', 'actor': {'type': 'user', 'id': '%s'}, 'resource': {'type': 'order'}, 'ip_address': '203.0.113.77', 'details': {'street': 'Elm Road'}}";
    ops.post("/audit-events", foreign, "early", id.toString().toUpperCase(Locale.ROOT)).expect(201);
    Together.eventually(
        "the token is recorded", () -> !tenant.trail(database, "token.issued").isEmpty());
    Supplier<String> trail = () -> database.column("select e::text from audit_events e").toString();
    String[] personal = {
      user.email(),
      user.username() + "\"",
      "Nickname",
      "203.0.113.77",
      "Their own browser",
      "Elm Road"
    };
    assertThat(trail.get()).contains(personal);
    awaitChained();

    ops.delete("/users/" + id).expect(204);
    node.application().service(AccountDeletions.class).anonymiseDue();
    Together.eventually(
        "it is done", () -> !tenant.trail(database, "membership.anonymised").isEmpty());
    ops.post("/audit-events", foreign, "late", id).expect(201);

    assertThat(trail.get()).doesNotContain(personal).contains("@example.com");
    assertThat(ops.get("/audit-events?action=user.deleted&user_id=" + id).each("ip_address"))
        .as("the admin's")
        .containsExactly("127.0.0.1");
    assertThat(verify().faults()).isEmpty();
  }

  @Test
  void retentionRemovesTheOldestAsTheOwnerAndTheChainHolds() {
    Retention retention = node.application().service(Retention.class);
    long old = database.count("audit_events");
    try {
      installation.clock.advance(Duration.ofDays(365));
      assertThat(retention.purge()).isZero();
      node.apply("tenants: [{slug: young}]");
      awaitChained();
      database.update(
          "update audit_links set linked_at = '2000-01-01' where position = ?", old + 1);
      database
          .as("runtime")
          .sql(
              "insert into audit_links select -1, max(id), '2000-01-01', '', '' from (select max(record_id) as id from audit_links) young")
          .update();
      installation.clock.advanceSeconds(1);

      assertThat(retention.purge()).as("not the backdated one").isEqualTo(old);
      database.update(
          "update audit_links set linked_at = (select linked_at from audit_links where position = ?) where position = ?",
          old + 2,
          old + 1);
      assertThat(database.column("select action from audit_events"))
          .contains("tenant.created", "audit.purged")
          .doesNotContain("user.created");
      assertThat(verify().faults()).isEmpty();
      assertThat(verify("1:" + "0".repeat(64)).faults())
          .singleElement()
          .asString()
          .contains("cannot be checked");
    } finally {
      awaitChained();
      installation.clock.advance(Duration.ofDays(-365).minusSeconds(1));
    }
  }

  @Test
  void theServerCannotBeMadeToChainAnAlteredTrailAnew() {
    database.update(
        "begin; delete from audit_events where id = "
            + SOME
            + "; delete from audit_links; update audit_head set position = 0, hash = '', mac = ''; insert into audit_outbox select id from audit_events; commit");

    assertThat(verify().faults()).containsExactly("Link 1 is missing.");
  }

  @Test
  void aRowThatLintelCannotReadHoldsUpNothingAndAStuckOutboxIsAFault() throws SQLException {
    try (Connection holder = DatabaseUrl.parse(database.url("runtime")).connect()) {
      holder
          .createStatement()
          .execute("select pg_advisory_lock(hashtextextended('" + Recorded.LOCK + "', 0))");
      holder
          .createStatement()
          .execute(
              "insert into audit_events (source, event_id, occurred_at, action, outcome, actor_type, resource_type, details, impersonator) values ('lintel', 'x', '2020-01-01', 'signin.failed', 'failure', 'system', 'c', '[]', '[]')");

      assertThat(node.application().service(Verification.class).verify(Optional.empty()).faults())
          .singleElement()
          .asString()
          .startsWith("Records have waited");
    }
    assertThat(verify().faults()).isEmpty();
  }
}
