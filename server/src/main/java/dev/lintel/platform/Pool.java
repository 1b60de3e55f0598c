package dev.lintel.platform;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/**
 * The connections. Once the database is known to be away, no one waits for one until it is back.
 */
final class Pool extends HikariDataSource {
  private static final Logger LOG = LoggerFactory.getLogger(Pool.class);
  private static final String AWAY = "The database is still away";
  private static final Duration PAUSE = Duration.ofMillis(250);

  private final AtomicBoolean probing = new AtomicBoolean();
  private final DatabaseUrl url;
  private volatile boolean away;

  Pool(DatabaseUrl url, int size) {
    this.url = url;
    Properties properties = url.properties();
    properties.putIfAbsent("socketTimeout", "30");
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
    try {
      return super.getConnection();
    } catch (SQLException e) {
      doubt();
      throw e;
    }
  }

  static boolean isKnownOutage(Throwable failure) {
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
      while (!isClosed() && !answers()) {
        if (!away) {
          LOG.error(
              "The database at {} is away. Requests that need it get 503 until it is back.", url);
        }
        away = true;
        LockSupport.parkNanos(PAUSE.toNanos());
      }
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

  /** A refusal, as for too many connections, is an answer too: those in the pool may be fine. */
  private boolean answers() {
    Properties properties = url.properties();
    Stream.of("connectTimeout", "loginTimeout", "socketTimeout")
        .forEach(name -> properties.setProperty(name, "3"));
    try (Connection connection = DriverManager.getConnection(url.jdbcUrl(), properties)) {
      return connection.isValid(3);
    } catch (SQLException e) {
      return !String.valueOf(e.getSQLState()).matches("08.*|57P.*");
    }
  }
}
