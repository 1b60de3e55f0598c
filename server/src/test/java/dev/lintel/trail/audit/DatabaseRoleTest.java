package dev.lintel.trail.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.User;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warning about a database role that may do more than the server needs. */
class DatabaseRoleTest {
  @AutoClose private static final Installation installation = Installation.withEmptyDatabase();
  private static final TestDatabase database = installation.database;
  private static final String role = database.newRole();
  private static final Node node =
      installation.with("LINTEL_DATABASE_URL", database.url(role)).start();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          alter role ROLE superuser | alter role ROLE nosuperuser | can do anything (SUPERUSER).
          alter role ROLE bypassrls | alter role ROLE nobypassrls | can bypass row-level security (BYPASSRLS).
          grant pg_write_all_data to ROLE | revoke pg_write_all_data from ROLE | can alter the audit trail (member of pg_write_all_data).
          grant pg_execute_server_program to ROLE | revoke pg_execute_server_program from ROLE | can do anything (member of pg_execute_server_program).
          grant update (details) on audit_events to ROLE | revoke update on audit_events from ROLE | (UPDATE on audit_events).
          grant truncate on audit_links to ROLE | revoke truncate on audit_links from ROLE | (TRUNCATE on audit_links).
          grant insert on audit_start to ROLE | revoke insert on audit_start from ROLE | (INSERT on audit_start).
          grant delete on audit_events to public | revoke delete on audit_events from public | (DELETE on audit_events, granted to PUBLIC).
          grant delete on audit_head to OTHER; grant OTHER to ROLE | revoke OTHER from ROLE | (DELETE on audit_head, through OTHER).
          alter role OTHER superuser; grant OTHER to ROLE with inherit false | revoke OTHER from ROLE | (SUPERUSER, through OTHER).
          alter role OTHER bypassrls; grant pg_write_all_data to OTHER; grant OTHER to ROLE | revoke OTHER from ROLE | can alter the audit trail (member of pg_write_all_data, through OTHER) and can bypass row-level security (BYPASSRLS, through OTHER).
          alter table profiles owner to OTHER; grant OTHER to ROLE | reassign owned by OTHER to owner | (owner of tables, through OTHER).
          alter function enter_outbox owner to ROLE | reassign owned by ROLE to owner | (owner of functions).
          alter schema public owner to OTHER; grant OTHER to ROLE | alter schema public owner to pg_database_owner | (owner of the schema, through OTHER).
          alter database DATABASE owner to OTHER; grant OTHER to ROLE | alter database DATABASE owner to owner | (owner of the database, through OTHER).
          """)
  void aRightTooManyIsNamedUntilItIsTakenAway(String giving, String taking, String expected) {
    String other = database.newRole();
    try {
      database.update(filled(giving, other));

      assertThat(warnings(node, ""))
          .singleElement()
          .asString()
          .contains("\"" + role + "\"", filled(expected, other), "CREATE ROLE", "lintel migrate");
      assertThat(warnings(node, "/tenants/north")).isEmpty();
    } finally {
      database.update(filled(taking, other));
    }
    assertThat(warnings(node, "")).isEmpty();
  }

  @Test
  void rightsThatLeaveBothWallsStandingAreNoConcern() {
    database.update("grant pg_read_all_data, pg_monitor to " + role);
    database.update("alter role " + role + " createdb");
    database.update("grant delete on audit_events to " + database.newRole());

    assertThat(warnings(node, "")).isEmpty();
  }

  @Test
  void oneRoleForBothIsOnTheOverviewAndTheAdviceMendsIt() {
    try (Installation single = Installation.withEmptyDatabase()) {
      String owner = single.variables.remove("LINTEL_DATABASE_OWNER_URL");
      Node first = single.with("LINTEL_DATABASE_URL", owner).start();
      User admin = User.fresh();
      first.apply(admin.manifest("platform_role: admin"));

      Screen overview = first.browser().open(first.issuer() + "/admin").signIn(admin);

      assertThat(overview.text())
          .contains("The database role \"owner\"", "owner of tables", "LINTEL_DATABASE_OWNER_URL");
      assertThat(overview.html().select("a").text()).doesNotContain("database role");

      single
          .with("LINTEL_DATABASE_URL", single.database.url(single.database.newRole()))
          .with("LINTEL_DATABASE_OWNER_URL", owner);
      assertThat(warnings(single.start(), "")).isEmpty();
    }
  }

  private static String filled(String text, String other) {
    return text.replace("ROLE", role)
        .replace("OTHER", other)
        .replace("DATABASE", database.column("select current_database()").get(0));
  }

  private static List<String> warnings(Node node, String owner) {
    return Api.admin(node)
        .get(owner + "/attention")
        .at("/items")
        .valueStream()
        .filter(concern -> concern.path("kind").asString().equals("database_role"))
        .map(concern -> concern.path("detail").asString())
        .toList();
  }
}
