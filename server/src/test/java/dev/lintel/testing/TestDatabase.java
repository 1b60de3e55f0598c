package dev.lintel.testing;

import dev.lintel.app.embedded.EmbeddedPostgres;
import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.keys.Randoms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.util.FileSystemUtils;

/** A database of its own, with the two roles, on the one PostgreSQL that all tests share. */
public final class TestDatabase {
  private static final String PASSWORD = Randoms.token();
  private static final EmbeddedPostgres SERVER = startServer();
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final String name = "test_" + COUNT.incrementAndGet();
  private final JdbcClient superuser;

  public TestDatabase() {
    SERVER.provide(name, "owner", "runtime", role -> PASSWORD);
    superuser = as("postgres");
  }

  public String url(String role) {
    return SERVER.url(role, PASSWORD, name);
  }

  /** For a test that changes a role: all databases share "owner" and "runtime". */
  public String newRole() {
    String role = "role_" + COUNT.incrementAndGet();
    update("create role " + role + " login password '" + PASSWORD + "'");
    return role;
  }

  public JdbcClient as(String role) {
    return JdbcClient.create(
        new SingleConnectionDataSource(DatabaseUrl.parse(url(role)).connect(), true));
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

  private static EmbeddedPostgres startServer() {
    try {
      Path folder = Scratch.folder();
      EmbeddedPostgres server = new EmbeddedPostgres(folder, PASSWORD);
      Runnable cleanUp =
          () -> {
            server.close();
            FileSystemUtils.deleteRecursively(folder.toFile());
          };
      Runtime.getRuntime().addShutdownHook(new Thread(cleanUp));
      return server;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
