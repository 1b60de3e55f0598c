package dev.lintel.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.platform.Database;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.simple.JdbcClient;

class RowLevelSecurityTest extends ServerTest {
  private final Database server = node.application().service(Database.class);
  private final Tokens tokens =
      shop.signIn(node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH), "tenant", "south");
  private final UUID south = UUID.fromString((String) tokens.accessClaims().get("tenant_id"));

  @ParameterizedTest
  @ValueSource(strings = {"runtime", "owner"})
  void withoutAScopeNothingIsSeen(String role) {
    JdbcClient sql = database.as(role);

    assertThat(sql.sql("select * from memberships").query().listOfRows()).isEmpty();
    assertThat(sql.sql("select * from profiles").query().listOfRows()).isEmpty();
  }

  @Test
  void aQueryThatForgetsItsFilterSeesOnlyItsTenant() {
    server.inTransaction(
        () -> {
          server.scopeToTenant(south);
          // This sets a scope of its own, and must put ours back.
          server.exists("select member_roles(id, ?, null) from tenants", tokens.userId());
          assertThat(server.list("select * from memberships", row -> row.id("tenant_id")))
              .containsOnly(south);
        });

    assertThat(server.exists("select from memberships")).as("after the transaction").isFalse();
  }

  @Test
  void aPersonReadsTheirOwnRowsAndChangesNone() {
    node.user(Fixture.SOUTH);

    server.inTransaction(
        () -> {
          server.scopeToPerson(tokens.userId());
          assertThat(server.list("select * from memberships", row -> row.id("user_id")))
              .containsExactly(tokens.userId(), tokens.userId());
          assertThat(server.update("update memberships set roles = '{owner}'")).isZero();
        });
  }
}
