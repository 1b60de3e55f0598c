package dev.lintel.base.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;

class AuditTest extends ServerTest {
  private List<String> trail(UUID userId) {
    return database.column(
        """
        select concat_ws(' ', action, outcome, details ->> 'reason') from audit_events
        where ? in (actor_id, resource_id, user_id::text) and action <> 'token.issued' order by id
        """,
        userId.toString());
  }

  @Test
  void aPersonsDayIsOnRecord() {
    User user = node.user(Fixture.NORTH);
    Tokens tokens = shop.tokens(shop.open(browser).signIn(user.email(), "wrong").signIn(user));
    shop.revoke(tokens.refresh());
    shop.revoke(tokens.refresh());
    Screen replayed = shop.open(browser);
    shop.redeem(replayed);
    shop.redeem(replayed);
    shop.logout(browser, "id_token_hint", tokens.id());

    assertThat(trail(tokens.userId()))
        .containsExactly(
            "user.created success",
            "membership.created success",
            "membership.activated success",
            "signin.failed failure wrong_password",
            "signin.succeeded success",
            "grant.created success",
            "token.revoked success client_request",
            "grant.created success",
            "token.revoked success code_reused",
            "session.ended success logout");
  }

  @Test
  void aRecordSaysWhereTheRequestCameFrom() {
    browser.header("User-Agent", "x".repeat(1000)).header("X-Forwarded-For", "203.0.113.9:4711");

    shop.open(browser).signIn("unknown-to-the-trail", "wrong");

    assertThat(
            database
                .rows(
                    "select *, details::text as facts from audit_events where action like 'signin.%' order by id desc limit 1")
                .get(0))
        .containsEntry("action", "signin.failed")
        .containsEntry("ip_address", "203.0.113.9")
        .containsEntry("user_agent", "x".repeat(400))
        .hasEntrySatisfying("trace_id", id -> assertThat((String) id).hasSize(32))
        .hasEntrySatisfying(
            "facts", facts -> assertThat((String) facts).contains("unknown_name", "shop"));
  }

  @Test
  void aChangeWhoseRecordCannotBeWrittenDoesNotHappen() {
    User user = node.user();
    Tokens tokens = shop.signIn(user);
    database.update("alter table audit_events add constraint broken check (false) not valid");
    try {
      assertThat(shop.revoke(tokens.refresh()).json())
          .containsEntry("error", "server_error")
          .containsEntry("error_description", "The server failed. Its log has the cause.");
      assertThat(shop.open(browser).signIn(user).title())
          .isEqualTo("Something went wrong on our side");
      assertThatThrownBy(() -> node.apply("tenants: [{slug: unrecorded}]"))
          .isInstanceOf(DataAccessException.class);
    } finally {
      database.update("alter table audit_events drop constraint broken");
    }

    assertThat(shop.isActive(tokens.refresh())).isTrue();
    assertThat(database.count("sessions where user_id = ?", tokens.userId())).isEqualTo(1);
    assertThat(database.count("tenants where slug = 'unrecorded'")).isZero();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update audit_events set action = 'x'",
        "delete from audit_events",
        "truncate audit_events",
        "update audit_events set personal = null",
        "alter table audit_events disable trigger to_outbox",
        "delete from audit_links",
        "update audit_links set hash = ''",
        "update audit_start set position = 1",
        "delete from audit_head",
        "drop table audit_events",
        "create table mine (id int)",
        "alter table memberships disable row level security",
        "delete from databasechangelog"
      })
  void theRunningServersRoleCannot(String statement) {
    JdbcClient runtime = database.as("runtime");

    assertThatThrownBy(() -> runtime.sql(statement).update())
        .rootCause()
        .hasMessageFindingMatch("permission denied|must be owner");
  }
}
