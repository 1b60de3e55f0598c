package dev.lintel.base.db;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import dev.lintel.base.config.DatabaseUrl;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/**
 * The connections. Once the database is known to be away, no one waits for one until it is back.
 */
public final class Pool extends HikariDataSource {
  private static final Logger LOG = LoggerFactory.getLogger(Pool.class);
  private static final String AWAY = "The database is still away";

  /**
   * A server's jobs use the database more often than this. Behind a pooler, an outage shows only as
   * a lack of answers.
   */
  private static final Duration SILENCE = Duration.ofSeconds(1);

  private static final Duration PAUSE = Duration.ofMillis(250);

  /**
   * Tells the row-level policies that this is no node of release 1. It is in the application's name
   * because PgBouncer keeps that with each client, and a setting of our own it would not.
   */
  private static final String SCOPED = "lintel (scoped)";

  private final AtomicBoolean probing = new AtomicBoolean();
  private final DatabaseUrl url;
  private final Set<Connection> opened =
      Collections.newSetFromMap(
          Caffeine.newBuilder().weakKeys().<Connection, Boolean>build().asMap());
  private volatile boolean away;
  private volatile long answeredAt = System.nanoTime();

  Pool(DatabaseUrl url, int size) {
    this.url = url;
    Properties properties = url.properties();
    properties.putIfAbsent("socketTimeout", "30");
    properties.compute(
        "ApplicationName", (key, name) -> "lintel".equals(name) ? SCOPED : SCOPED + " " + name);
    setPoolName("lintel");
    setJdbcUrl(url.jdbcUrl());
    setDataSourceProperties(properties);
    setMaximumPoolSize(size);
    setMinimumIdle(2);
    setConnectionTimeout(3000);
    setValidationTimeout(1000);
  }

  @Override
  public Connection getConnection() throws SQLException {
    if (away) {
      throw new SQLTransientConnectionException(AWAY, "08001");
    }
    if (System.nanoTime() - answeredAt > SILENCE.toNanos()) {
      doubt();
    }
    try {
      Connection connection = super.getConnection();
      Connection real = connection.unwrap(Connection.class);
      if (!opened.contains(real)) {
        opened.add(real);
      }
      return connection;
    } catch (SQLException e) {
      doubt();
      throw e;
    }
  }

  void answered() {
    answeredAt = System.nanoTime();
  }

  public static boolean isKnownOutage(Throwable failure) {
    return AWAY.equals(NestedExceptionUtils.getMostSpecificCause(failure).getMessage());
  }

  /**
   * A failure may be of one connection, or of a pool that is merely busy, so a new connection
   * decides.
   */
  void doubt() {
    if (probing.compareAndSet(false, true)) {
      Thread probe = new Thread(this::probe, "database probe");
      probe.setDaemon(true);
      probe.start();
    }
  }

  private void probe() {
    try {
      long lastAnswer = answeredAt;
      // Under load the probe may be too slow, while statements get through.
      while (!isClosed() && !answers() && (away || answeredAt == lastAnswer)) {
        if (!away) {
          away = true;
          LOG.error(
              "The database at {} is away. Requests that need it get 503 until it is back.", url);
          opened.forEach(Pool::abort);
        }
        LockSupport.parkNanos(PAUSE.toNanos());
      }
      answered();
      if (away && !isClosed()) {
        Optional.ofNullable(getHikariPoolMXBean())
            .ifPresent(HikariPoolMXBean::softEvictConnections);
        LOG.info("The database is back");
      }
    } finally {
      away = false;
      probing.set(false);
    }
  }

  /**
   * A refusal for too many connections, by PostgreSQL or PgBouncer, is an answer too: those in the
   * pool may be fine.
   */
  private boolean answers() {
    Properties properties = url.properties();
    Stream.of("connectTimeout", "loginTimeout", "socketTimeout")
        .forEach(name -> properties.setProperty(name, "2"));
    try (Connection connection = DriverManager.getConnection(url.jdbcUrl(), properties)) {
      return connection.isValid(2);
    } catch (SQLException e) {
      return !String.valueOf(e.getSQLState()).matches("08.*|57P.*")
          || String.valueOf(e.getMessage()).contains("max_client_conn");
    }
  }

  /** So that no request goes on waiting for an answer that will not come. */
  private static void abort(Connection connection) {
    try {
      connection.abort(Runnable::run);
    } catch (SQLException e) {
      LOG.debug("A connection was gone already", e);
    }
  }
}
