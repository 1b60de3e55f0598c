package dev.lintel.base.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.TestDatabase;
import dev.lintel.trail.webhooks.Webhook;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.relational.core.mapping.Table;

/** Spring Data's statements are subject to the same transactions and row security as all others. */
class AggregatesTest extends ServerTest {
  @Table("pg_tablespace")
  record Tablespace(@Id String spcname) {}

  private final Database server = node.application().service(Database.class);
  private final JdbcAggregateOperations aggregates =
      node.application().service(JdbcAggregateOperations.class);

  @AutoClose private final Receiver receiver = new Receiver();

  @Test
  void aTenantReadsAndWritesOnlyItsOwnRows() {
    Webhook own = webhookOfANewTenant();
    Webhook other = webhookOfANewTenant();
    Webhook planted = new Webhook(other.id(), other.tenantId(), own.definition(), own.createdAt());

    assertThat(server.inTenant(own.tenantId(), () -> aggregates.findAll(Webhook.class)))
        .containsExactly(own);
    assertThat(aggregates.findAll(Webhook.class)).as("without a scope").isEmpty();
    assertThatThrownBy(() -> server.inTenant(own.tenantId(), () -> aggregates.insert(planted)))
        .rootCause()
        .hasMessageContaining("row-level security");
    server.inTenant(own.tenantId(), () -> deleteAndCount(other));
    assertThat(database.count("webhooks where id = ?", other.id())).isOne();
  }

  @Test
  void aChangeIsRolledBackWithItsTransaction() {
    Webhook webhook = webhookOfANewTenant();

    long left =
        server.rehearse(() -> server.inTenant(webhook.tenantId(), () -> deleteAndCount(webhook)));

    assertThat(left).isZero();
    assertThat(database.count("webhooks where id = ?", webhook.id())).isOne();
  }

  @Test
  void aLostConnectionFailsAsItDoesForOtherStatements() {
    TestDatabase own = new TestDatabase();
    try (Database connected = new Database(DatabaseUrl.parse(own.url("runtime")), 2)) {
      JdbcAggregateOperations operations = Aggregates.aggregateOperations(connected, List.of());
      assertThat(operations.findAll(Tablespace.class)).isNotEmpty();

      own.setReachable(false);

      assertThatThrownBy(() -> operations.findAll(Tablespace.class))
          .isInstanceOf(DataAccessResourceFailureException.class);
    }
  }

  private long deleteAndCount(Webhook webhook) {
    aggregates.delete(webhook);
    return aggregates.count(Webhook.class);
  }

  private Webhook webhookOfANewTenant() {
    Organisation tenant = Organisation.create(node);
    Api owner = tenant.person("owner").api();
    String id =
        owner
            .post(
                tenant.route("/webhooks"),
                "{'url': '%s', 'events': '*', 'enabled': false}",
                receiver.url())
            .expect(201)
            .text("id");
    return server.acrossTenants(() -> aggregates.findById(UUID.fromString(id), Webhook.class));
  }
}
