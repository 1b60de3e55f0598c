package dev.lintel.base.db;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import liquibase.Liquibase;
import liquibase.Scope;
import liquibase.changelog.ChangeSet;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.ClassLoaderResourceAccessor;
import liquibase.ui.LoggerUIService;
import org.springframework.core.NestedExceptionUtils;

/** Brings the database's schema up to this release, or checks that it is. */
public final class Schema {
  private static final String CHANGELOG = "lintel/db/changelog.xml";
  private static final Map<String, Object> QUIET_AND_OFFLINE =
      Map.of(
          Scope.Attr.ui.name(),
          new LoggerUIService(),
          "liquibase.analytics.enabled",
          false,
          "liquibase.command.showSummary",
          "off");

  private Schema() {}

  /** Makes sure that the schema is current, by migrating if that is allowed. */
  public static void prepare(Settings settings, boolean mayMigrate) {
    DatabaseUrl url = settings.get(Setting.DATABASE_URL);
    if (isCurrent(url)) {
      return;
    }
    if (!mayMigrate) {
      throw new OperatorError(
          "The database at " + url + " is behind this release: run \"lintel migrate\".");
    }
    migrate(settings);
  }

  /** Migrates as the owner, and gives the runtime role what it needs. */
  public static void migrate(Settings settings) {
    DatabaseUrl runtime = settings.get(Setting.DATABASE_URL);
    DatabaseUrl owner = settings.find(Setting.DATABASE_OWNER_URL).orElse(runtime);
    try (Connection runtimeConnection = runtime.connect();
        Connection connection = owner.connect()) {
      String runtimeRole = select(runtimeConnection, "select current_user").get(0);
      select(connection, "select set_config('lintel.runtime_role', ?, false)", runtimeRole);
      // PostgreSQL frees this lock when its holder dies. Liquibase's own would stay taken.
      select(connection, "select pg_advisory_lock(hashtextextended('migration', 0))");
      AtomicChangesets whole = new AtomicChangesets(connection);
      withLiquibase(
          whole,
          liquibase -> {
            liquibase.forceReleaseLocks();
            liquibase.setChangeExecListener(whole.listener());
            liquibase.update();
          });
    } catch (Exception e) {
      throw explain("Cannot migrate the database at " + owner, e);
    }
  }

  /** Whether this role can see all of this release's changes applied. A newer schema is fine. */
  private static boolean isCurrent(DatabaseUrl url) {
    String readable = "select has_table_privilege(to_regclass('databasechangelog'), 'select')";
    try (Connection connection = url.connect()) {
      if (!select(connection, readable).contains("t")) {
        return false;
      }
      List<String> applied = select(connection, "select id from databasechangelog");
      List<ChangeSet> needed = new ArrayList<>();
      withLiquibase(
          new JdbcConnection(connection),
          liquibase -> needed.addAll(liquibase.getDatabaseChangeLog().getChangeSets()));
      return needed.stream().map(ChangeSet::getId).allMatch(applied::contains);
    } catch (Exception e) {
      throw explain("Cannot read the schema at " + url, e);
    }
  }

  /** Liquibase keeps global state, so one process runs one at a time. */
  private static synchronized void withLiquibase(JdbcConnection connection, Work work)
      throws Exception {
    Scope.child(
        QUIET_AND_OFFLINE,
        () -> work.run(new Liquibase(CHANGELOG, new ClassLoaderResourceAccessor(), connection)));
  }

  private static List<String> select(Connection connection, String sql, String... parameters)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < parameters.length; i++) {
        statement.setString(i + 1, parameters[i]);
      }
      List<String> values = new ArrayList<>();
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          values.add(rows.getString(1));
        }
      }
      return values;
    }
  }

  private static OperatorError explain(String what, Exception failure) {
    if (failure instanceof OperatorError error) {
      return error;
    }
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new OperatorError(what + ": " + reason + ".", failure);
  }

  private interface Work {
    void run(Liquibase liquibase) throws Exception;
  }
}
