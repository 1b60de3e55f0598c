package dev.lintel.base.config;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.Urls;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a PostgreSQL database is, and as whom to use it. Prints without the password. */
public final class DatabaseUrl {
  private static final Pattern LIBPQ =
      Pattern.compile("postgres(?:ql)?://(?:([^:/]*)(?::(.*))?@)?([^@/?]+)(?:/([^@?]*))?(\\?.*)?");
  private static final String RULE =
      "must look like postgres://user:password@host:5432/database or jdbc:postgresql://…";

  private final String jdbcUrl;
  private final Properties properties = new Properties();

  private DatabaseUrl(String jdbcUrl) {
    // The driver's own parser would log a bad URL whole, password included.
    if (!jdbcUrl.matches("jdbc:postgresql://[^/@?]+/[^/?]*(\\?.*)?")) {
      throw new IllegalArgumentException(RULE);
    }
    String[] parts = jdbcUrl.split("\\?", 2);
    this.jdbcUrl = parts[0];
    try {
      DriverManager.getDriver(this.jdbcUrl);
    } catch (SQLException e) {
      throw new IllegalArgumentException(RULE, e);
    }
    properties.setProperty("ApplicationName", "lintel");
    properties.setProperty("connectTimeout", "5");
    properties.setProperty("loginTimeout", "10");
    properties.setProperty("tcpKeepAlive", "true");
    // A standby would refuse writes, and might not know of a revocation yet.
    properties.setProperty("targetServerType", "primary");
    // PostgreSQL's error details quote whole rows, which would bring them into the log.
    properties.setProperty("logServerErrorDetail", "false");
    for (String option : parts.length == 2 ? parts[1].split("&") : new String[0]) {
      String[] pair = option.split("=", 2);
      properties.setProperty(pair[0], pair.length == 2 ? Urls.decode(pair[1]) : "");
    }
  }

  public static DatabaseUrl parse(String text) {
    Matcher parts = LIBPQ.matcher(text);
    if (!parts.matches()) {
      return new DatabaseUrl(text);
    }
    DatabaseUrl url =
        new DatabaseUrl(
            "jdbc:postgresql://%s/%s%s"
                .formatted(
                    parts.group(3),
                    requireNonNullElse(parts.group(4), ""),
                    requireNonNullElse(parts.group(5), "")));
    url.setCredential("user", parts.group(1));
    url.setCredential("password", parts.group(2));
    return url;
  }

  /** A single connection, for work before or beside the pool. */
  public Connection connect() {
    try {
      return DriverManager.getConnection(jdbcUrl, properties);
    } catch (SQLException e) {
      String cause =
          e.getCause() instanceof UnknownHostException
              ? "its host name is unknown"
              : String.valueOf(e.getMessage()).split("\\. |\\.$|\\n")[0];
      throw new OperatorError("Cannot use the database at " + this + ": " + cause + ".", e);
    }
  }

  public String jdbcUrl() {
    return jdbcUrl;
  }

  public Properties properties() {
    return (Properties) properties.clone();
  }

  @Override
  public String toString() {
    return jdbcUrl.substring("jdbc:postgresql://".length());
  }

  private void setCredential(String name, @Nullable String encoded) {
    if (encoded != null) {
      properties.setProperty(name, Urls.decodeCredential(encoded));
    }
  }
}
