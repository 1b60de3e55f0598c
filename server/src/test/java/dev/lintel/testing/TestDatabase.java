package dev.lintel.testing;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Schema;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.util.function.SingletonSupplier;

/** A database of its own, with the two roles, on the one PostgreSQL that all tests share. */
public final class TestDatabase {
  private static final AtomicInteger COUNT = new AtomicInteger();
  private static final JdbcClient SERVER = connect("postgres", "postgres");

  static {
    // Nothing here outlasts the run: no commit waits for the disk, and connecting is cheap.
    SERVER.sql("alter role all set synchronous_commit = off").update();
    SERVER
        .sql("select set_config(name, '1', false) from pg_settings where name = 'scram_iterations'")
        .query()
        .listOfRows();
    createRole("owner");
    createRole("runtime");
  }

  /** Migrated once, when the first test needs it, and copied for each. */
  private static final Supplier<String> TEMPLATE =
      SingletonSupplier.of(TestDatabase::migrateTemplate);

  private final String name;
  private final JdbcClient superuser;

  /** Without tables. */
  public TestDatabase() {
    this(copyOf("template1"));
  }

  /** One that the test has made itself. */
  public TestDatabase(String name) {
    this.name = name;
    superuser = as("postgres");
  }

  /** With this release's tables and no rows. */
  static TestDatabase migrated() {
    return new TestDatabase(copyOf(TEMPLATE.get()));
  }

  public String url(String role) {
    return TestPostgres.url(role, name);
  }

  /** For a test that changes a role: all databases share "owner" and "runtime". */
  public String newRole() {
    String role = "role_" + COUNT.incrementAndGet();
    createRole(role);
    return role;
  }

  public JdbcClient as(String role) {
    return connect(role, name);
  }

  /** Changes rows behind the server's back, as an administrator's tool would. */
  public synchronized void update(String sql, Object... parameters) {
    superuser.sql(sql).params(parameters).update();
  }

  public synchronized List<Map<String, Object>> rows(String sql, Object... parameters) {
    return superuser.sql(sql).params(parameters).query().listOfRows();
  }

  public synchronized List<String> column(String sql, Object... parameters) {
    return superuser.sql(sql).params(parameters).query(String.class).list();
  }

  public long count(String source, Object... parameters) {
    return Long.parseLong(column("select count(*) from " + source, parameters).get(0));
  }

  /** Every row of every table as text, as a thief would find it in a backup. */
  public String dump() {
    return column("select tablename from pg_tables where schemaname = 'public' order by 1").stream()
        .flatMap(table -> column("select t::text from " + table + " t order by 1").stream())
        .collect(Collectors.joining("\n"));
  }

  /** Refuses or again accepts connections, and cuts those that exist. */
  public void setReachable(boolean reachable) {
    update("alter database " + name + " connection limit " + (reachable ? -1 : 0));
    rows(
        "select pg_terminate_backend(pid, 5000) from pg_stat_activity where datname = ? and usename"
            + " = 'runtime'",
        name);
  }

  private static String migrateTemplate() {
    String name = "migrated";
    create(name, "template1");
    Schema.migrate(
        new Settings(
            Map.of(
                "LINTEL_DATABASE_URL", TestPostgres.url("runtime", name),
                "LINTEL_DATABASE_OWNER_URL", TestPostgres.url("owner", name))));
    return name;
  }

  private static String copyOf(String template) {
    String name = "test_" + COUNT.incrementAndGet();
    create(name, template);
    return name;
  }

  private static void create(String name, String template) {
    SERVER.sql("create database %s owner owner template %s".formatted(name, template)).update();
  }

  private static void createRole(String role) {
    SERVER
        .sql("create role %s login password '%s'".formatted(role, TestPostgres.PASSWORD))
        .update();
  }

  private static JdbcClient connect(String role, String database) {
    Connection connection = DatabaseUrl.parse(TestPostgres.url(role, database)).connect();
    return JdbcClient.create(new SingleConnectionDataSource(connection, true));
  }
}
