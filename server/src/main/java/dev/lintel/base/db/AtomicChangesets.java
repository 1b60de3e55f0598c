package dev.lintel.base.db;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import liquibase.changelog.ChangeSet;
import liquibase.changelog.DatabaseChangeLog;
import liquibase.changelog.visitor.AbstractChangeExecListener;
import liquibase.changelog.visitor.ChangeExecListener;
import liquibase.database.jvm.JdbcConnection;
import liquibase.exception.DatabaseException;
import org.jspecify.annotations.Nullable;

/**
 * Commits a changeset together with the row that says it ran. Liquibase commits them one after the
 * other, and a node that is killed in between would leave a change that no start gets past.
 */
final class AtomicChangesets extends JdbcConnection {
  private @Nullable String running;

  AtomicChangesets(Connection connection) {
    super(connection);
  }

  ChangeExecListener listener() {
    return new AbstractChangeExecListener() {
      @Override
      public void willRun(
          ChangeSet change,
          DatabaseChangeLog log,
          liquibase.database.Database database,
          ChangeSet.RunStatus status) {
        running = change.isRunInTransaction() ? change.getId() : null;
      }

      @Override
      public void runFailed(
          ChangeSet change,
          DatabaseChangeLog log,
          liquibase.database.Database database,
          Exception failure) {
        running = null;
      }
    };
  }

  @Override
  public void commit() throws DatabaseException {
    if (running == null || isRecorded(running)) {
      running = null;
      super.commit();
    }
  }

  private boolean isRecorded(String id) throws DatabaseException {
    try (PreparedStatement query = prepareStatement("select from databasechangelog where id = ?")) {
      query.setString(1, id);
      try (ResultSet rows = query.executeQuery()) {
        return rows.next();
      }
    } catch (SQLException e) {
      throw new DatabaseException(e);
    }
  }
}
