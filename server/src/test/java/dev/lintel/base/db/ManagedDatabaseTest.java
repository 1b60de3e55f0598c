package dev.lintel.base.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.lintel.app.cli.Main;
import dev.lintel.base.config.Settings;
import dev.lintel.testing.Api;
import dev.lintel.testing.Furnished;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Manual;
import dev.lintel.testing.Node;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's set-up, backup and restore, with only the rights that a hosting provider gives. */
@Tag("peer")
class ManagedDatabaseTest {
  /** The folder of a pg_dump that is as new as the server. {@code scripts/tools.sh} finds it. */
  private static final String PG_BIN = System.getenv("PG_BIN");

  private static final String PROTECTION =
      """
      select concat_ws(' ', relname, relowner::regrole, relacl, relrowsecurity, relforcerowsecurity)
        from pg_class where relnamespace = 'public'::regnamespace and relkind = 'r'
      union all select p::text from pg_policies p
      union all select concat_ws(' ', proname, proowner::regrole, proacl) from pg_proc where prosecdef
      order by 1
      """;

  private record Outcome(int status, String output) {}

  private final TestDatabase server = new TestDatabase();
  private final String administrator = server.newRole();
  private final Map<String, String> variables = new HashMap<>();
  @TempDir private Path folder;

  @BeforeEach
  void withoutASuperuser() throws IOException {
    assumeTrue(PG_BIN != null, "PG_BIN names no folder with pg_dump");
    server.update("alter role " + administrator + " createrole createdb");
    Path launcher = folder.resolve("lintel");
    Files.writeString(
        launcher,
        "#!/bin/sh\nexec '%s/bin/java' -XX:TieredStopAtLevel=1 %s \"$@\"\n"
            .formatted(System.getProperty("java.home"), Main.class.getName()));
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
  }

  @AfterEach
  void loseEverything() {
    server.update("drop database if exists lintel with (force)");
    server.update("drop role if exists lintel, lintel_owner");
  }

  @Test
  void aBackupIsRestoredWholeWhereNotEvenTheRolesAreLeft() throws IOException {
    Installation first = setUp();
    Tokens tokens;
    try (Furnished furnished = new Furnished("", first)) {
      tokens =
          furnished
              .node
              .app("shop")
              .signIn(furnished.node.user("{tenant: south}"), "scope", "openid offline_access");
    }
    variables.putAll(first.variables);
    String rows = first.database.dump();
    List<String> protection = first.database.column(PROTECTION);
    assertThat(
            first.database.column(
                """
                select relname from pg_class c where relforcerowsecurity and not exists (
                  select from pg_policy where polrelid = c.oid and pg_get_expr(polqual, c.oid) = 'all_tenants()')
                """))
        .as("tables whose rows a backup would miss")
        .isEmpty();

    succeed(Manual.example("operating/deployment.md", "pg_dump"));
    loseEverything();

    try (Installation second = setUp()) {
      assertThat(succeed(Manual.example("operating/deployment.md", "pg_restore")))
          .contains("The trail is intact");
      assertThat(second.database.dump()).isEqualTo(rows);
      assertThat(second.database.column(PROTECTION)).isEqualTo(protection);
      assertThat(second.database.count("memberships")).isPositive();
      assertThat(second.database.as("lintel").sql("table memberships").query().listOfRows())
          .as("what the server sees without a scope")
          .isEmpty();

      second.variables.putAll(first.variables);
      Node node = second.with("LINTEL_MIGRATE", "false").start();
      node.app("shop").refresh(tokens.refresh()).expect(200);
      assertThat(node.app("shop").signIn(node.user("{tenant: south}")).access()).isNotNull();
      assertThat(Api.admin(node).get("/tenants/north/members").body()).contains("kim@example.com");
      assertThat(Api.admin(node).get("/attention").each("kind")).doesNotContain("database_role");
    }
  }

  @Test
  void noBackupIsMadeThatWouldLackTheTenantsRows() throws IOException {
    Installation installation = setUp();
    variables.putAll(installation.variables);
    Schema.migrate(new Settings(variables));
    // A URL's own options take the place of PGOPTIONS.
    variables.merge("LINTEL_DATABASE_OWNER_URL", "?options=-c%20jit%3Doff", String::concat);

    Outcome backup = run(Manual.example("operating/deployment.md", "pg_dump"));

    assertThat(backup.status()).isNotZero();
    assertThat(backup.output()).contains("PGOPTIONS was lost");
    assertThat(folder.resolve("lintel.dump")).doesNotExist();
  }

  private Installation setUp() throws IOException {
    String url = server.url(administrator);
    String password = URI.create(url).getUserInfo().substring(administrator.length() + 1);
    Files.writeString(
        folder.resolve("setup.sql"),
        Manual.example("operating/running.md", "create database").replace("…", password));
    succeed("psql --set=ON_ERROR_STOP=1 --file=setup.sql " + url);
    TestDatabase database = new TestDatabase("lintel");
    return new Installation(database)
        .with("LINTEL_DATABASE_URL", database.url("lintel"))
        .with("LINTEL_DATABASE_OWNER_URL", database.url("lintel_owner"));
  }

  private String succeed(String script) throws IOException {
    Outcome outcome = run(script);
    assertThat(outcome.status()).as(outcome.output()).isZero();
    return outcome.output();
  }

  private Outcome run(String script) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("sh", "-ec", script)
            .directory(folder.toFile())
            .redirectErrorStream(true);
    shell.environment().keySet().removeIf(name -> name.matches("PG.*|LINTEL_.*"));
    shell.environment().putAll(variables);
    shell.environment().put("PATH", PG_BIN + ":" + System.getenv("PATH"));
    shell.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Process process = shell.start();
    process.getOutputStream().close();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Outcome(process.onExit().join().exitValue(), output);
  }
}
