package dev.lintel.base.db;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.metrics.micrometer.MicrometerMetricsTrackerFactory;
import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.base.telemetry.Spans;
import io.micrometer.core.instrument.MeterRegistry;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcOperations;
import org.springframework.jdbc.core.namedparam.NamedParameterJdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.ReflectionUtils;

/**
 * The pool of the runtime role. Parameters are positional; an {@link Instant} is sent as a
 * timestamp and a collection as a text array. Nothing relies on the state of a connection beyond
 * one transaction.
 */
public final class Database implements AutoCloseable {
  private record Scope(String tenantId, String userId, String allTenants, String inJob) {}

  /** Stands for the installation in the row-level policies. */
  private static final UUID INSTALLATION = new UUID(0, 0);

  private static final ThreadLocal<Scope> SCOPES =
      ThreadLocal.withInitial(() -> new Scope("", "", "", ""));

  private final Pool pool;
  private final JdbcClient jdbc;
  private final TransactionTemplate transactions;

  public Database(DatabaseUrl url, int poolSize) {
    pool = new Pool(url, poolSize);
    jdbc = JdbcClient.create(pool);
    transactions = new TransactionTemplate(new JdbcTransactionManager(pool));
  }

  public <T> List<T> list(String sql, Function<Row, T> mapper, @Nullable Object... parameters) {
    return traced(
        sql,
        () ->
            statement(sql, parameters).query((rows, number) -> mapper.apply(new Row(rows))).list());
  }

  public <T> Optional<T> find(String sql, Function<Row, T> mapper, @Nullable Object... parameters) {
    return list(sql, mapper, parameters).stream().findFirst();
  }

  public boolean exists(String sql, @Nullable Object... parameters) {
    return !list(sql, row -> true, parameters).isEmpty();
  }

  /** Returns the number of rows changed. */
  public int update(String sql, @Nullable Object... parameters) {
    return traced(sql, () -> statement(sql, parameters).update());
  }

  /**
   * One number for a gauge, across tenants. It is NaN if there is no row, or the database is away.
   */
  public double measure(String sql, @Nullable Object... parameters) {
    try {
      return pool.getHikariPoolMXBean().getTotalConnections() > 0
          ? acrossTenants(() -> statement(sql, parameters).query(Double.class).optional())
              .orElse(Double.NaN)
          : Double.NaN;
    } catch (DataAccessException | TransactionException e) {
      return Double.NaN;
    }
  }

  public Insert insert(String table) {
    return new Insert(this, table);
  }

  /** Runs the work in the current transaction, or in a new one. */
  public <T> T transaction(Supplier<T> work) {
    return requireNonNull(transactions.execute(status -> work.get()));
  }

  public void inTransaction(Runnable work) {
    transactions.executeWithoutResult(status -> work.run());
  }

  /** Lets the work read everything as it was at one moment. */
  public <T> T snapshot(Supplier<T> work) {
    return transaction(
        () -> {
          update("set transaction isolation level repeatable read read only");
          return work.get();
        });
  }

  /** Does the work and then rolls it back, for a dry run. */
  public <T> T rehearse(Supplier<T> work) {
    return requireNonNull(
        transactions.execute(
            status -> {
              status.setRollbackOnly();
              return work.get();
            }));
  }

  /**
   * Runs the work in a transaction that has only this tenant's rows; see the row-level policies.
   */
  public <T> T inTenant(UUID tenantId, Supplier<T> work) {
    return within(new Scope(tenantId.toString(), "", "", ""), work);
  }

  /** Like {@link #inTenant}. For null it has the rows that are the installation's own. */
  public <T> T inTenantOrInstallation(@Nullable UUID tenantId, Supplier<T> work) {
    return inTenant(requireNonNullElse(tenantId, INSTALLATION), work);
  }

  /**
   * Like {@link #inTenant}, and one at a time, so that a rule about the whole tenant stays true.
   */
  public <T> T changeTenant(UUID tenantId, Supplier<T> work) {
    return inTenant(
        tenantId,
        () -> {
          exists("select from tenants where id = ? for no key update", tenantId);
          return work.get();
        });
  }

  /** Lets the work read one person's rows in every tenant. */
  public <T> T ofPerson(UUID userId, Supplier<T> work) {
    return within(new Scope("", userId.toString(), "", ""), work);
  }

  /** Lets the work read every tenant's rows, and change none. */
  public <T> T acrossTenants(Supplier<T> work) {
    return within(new Scope("", "", "on", ""), work);
  }

  /** Lets a job read and change every tenant's deliveries and figures, and no other of its rows. */
  public <T> T inJob(Supplier<T> work) {
    return within(new Scope("", "", "", "on"), work);
  }

  /**
   * For a statement that sets a scope itself. Outside a transaction, that ends with the statement.
   */
  public <T> T keepingScope(Supplier<T> work) {
    T result = work.get();
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      enter(SCOPES.get());
    }
    return result;
  }

  /** Waits for a lock that all nodes share, and holds it until the transaction ends. */
  public void lock(String name) {
    requireTransaction();
    exists("select pg_advisory_xact_lock(hashtextextended(?, 0))", name);
  }

  /** Like {@link #lock}, but tells at once whether it was free. */
  public boolean tryLock(String name) {
    requireTransaction();
    return exists("select where pg_try_advisory_xact_lock(hashtextextended(?, 0))", name);
  }

  /** Like {@link #lock}, for a lock that may be held longer than one statement may take. */
  public void lockPatiently(String name) {
    while (!tryLock(name)) {
      exists("select pg_sleep(0.1)");
    }
  }

  /** For the rest of the transaction, where the best plan depends on how common the values are. */
  public void planEachTime() {
    requireTransaction();
    exists("select set_config('plan_cache_mode', 'force_custom_plan', true)");
  }

  /**
   * Lets the statements in the rest of the transaction take an hour, for work on much of the trail.
   */
  public void waitPatiently() {
    requireTransaction();
    try {
      DataSourceUtils.getConnection(pool).setNetworkTimeout(Runnable::run, 3_600_000);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  /** The pool's own metrics. */
  public void report(MeterRegistry metrics) {
    pool.setMetricsTrackerFactory(new MicrometerMetricsTrackerFactory(metrics));
  }

  public void afterCommit(Runnable work) {
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            work.run();
          }
        });
  }

  public void requireTransaction() {
    if (!TransactionSynchronizationManager.isActualTransactionActive()) {
      throw new IllegalStateException("This must run inside a transaction");
    }
  }

  @Override
  public void close() {
    pool.close();
  }

  /**
   * For Spring Data. Each statement is traced, and tells the pool whether the database answered.
   */
  NamedParameterJdbcOperations namedStatements() {
    NamedParameterJdbcTemplate plain = new NamedParameterJdbcTemplate(pool);
    InvocationHandler tracing =
        (proxy, method, arguments) ->
            arguments != null && arguments[0] instanceof String sql
                ? traced(sql, () -> ReflectionUtils.invokeMethod(method, plain, arguments))
                : ReflectionUtils.invokeMethod(method, plain, arguments);
    return (NamedParameterJdbcOperations)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {NamedParameterJdbcOperations.class},
            tracing);
  }

  private <T> T within(Scope scope, Supplier<T> work) {
    Scope outer = SCOPES.get();
    if (scope.equals(outer)) {
      return work.get();
    }
    boolean nested = TransactionSynchronizationManager.isActualTransactionActive();
    try {
      SCOPES.set(scope);
      return transaction(
          () -> {
            enter(scope);
            T result = work.get();
            if (nested) {
              enter(outer);
            }
            return result;
          });
    } finally {
      SCOPES.set(outer);
    }
  }

  private void enter(Scope scope) {
    exists(
        """
     select set_config('lintel.tenant_id', ?, true), set_config('lintel.user_id', ?, true),
       set_config('lintel.all_tenants', ?, true), set_config('lintel.in_job', ?, true)
     """,
        scope.tenantId(),
        scope.userId(),
        scope.allTenants(),
        scope.inJob());
  }

  private <T> T traced(String sql, Supplier<T> work) {
    try {
      T result = Spans.call("postgresql", "db.query.text", sql, work);
      pool.answered();
      return result;
    } catch (DataAccessResourceFailureException e) {
      pool.doubt();
      throw e;
    }
  }

  private JdbcClient.StatementSpec statement(String sql, @Nullable Object[] parameters) {
    JdbcClient.StatementSpec statement = jdbc.sql(sql);
    for (Object parameter : parameters) {
      if (parameter instanceof Instant time) {
        statement = statement.param(time.atOffset(ZoneOffset.UTC));
      } else if (parameter instanceof Collection<?> texts) {
        statement = statement.param(texts.stream().map(Object::toString).toArray(String[]::new));
      } else {
        statement = statement.param(parameter);
      }
    }
    return statement;
  }
}
