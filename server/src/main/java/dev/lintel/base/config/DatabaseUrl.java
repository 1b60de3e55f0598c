package dev.lintel.base.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.Urls;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a PostgreSQL database is, and as whom to use it. Prints without the password. */
public final class DatabaseUrl {
  private static final Pattern LIBPQ =
      Pattern.compile(
          "postgres(?:ql)?://(?:([^:/]*)(?::(.*))?@)?([^@/?]*)(?:/([^@?]*))?(?:\\?(.*))?");
  private static final Pattern JDBC =
      Pattern.compile("jdbc:postgresql://([^/@?]+)/([^/?]*)(?:\\?(.*))?");
  private static final String RULE =
      "must look like postgres://user:password@host:5432/database or jdbc:postgresql://…";

  private final String jdbcUrl;
  private final List<String> warnings;
  private final Properties properties = new Properties();

  private DatabaseUrl(String hosts, String database, @Nullable String query, boolean libpqForm) {
    DatabaseParameters parameters =
        new DatabaseParameters(requireNonNullElse(query, ""), libpqForm);
    this.warnings = parameters.warnings();
    this.jdbcUrl =
        "jdbc:postgresql://%s/%s"
            .formatted(
                hosts(hosts, parameters),
                parameters
                    .find("dbname")
                    .map(name -> URLEncoder.encode(name, UTF_8))
                    .orElse(database));
    // The driver's own parser would log a bad URL whole.
    if (!jdbcUrl.matches("jdbc:postgresql://[^/@?:&=][^/@?&=]*/[^/?]*")) {
      throw new IllegalArgumentException(RULE);
    }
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
    properties.putAll(parameters.values());
  }

  public static DatabaseUrl parse(String text) {
    Matcher jdbc = JDBC.matcher(text);
    if (jdbc.matches()) {
      return new DatabaseUrl(jdbc.group(1), jdbc.group(2), jdbc.group(3), false);
    }
    Matcher parts = LIBPQ.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(RULE);
    }
    DatabaseUrl url =
        new DatabaseUrl(
            parts.group(3), requireNonNullElse(parts.group(4), ""), parts.group(5), true);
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

  /** About parameters that have no effect. Each continues a sentence after the setting's name. */
  List<String> warnings() {
    return warnings;
  }

  /** As in libpq, the parameters {@code host} and {@code port} replace what the address says. */
  private static String hosts(String written, DatabaseParameters parameters) {
    List<String> hosts = new ArrayList<>();
    List<String> ports = new ArrayList<>();
    for (String address : written.split(",", -1)) {
      String[] parts = address.split(":(?=[^:\\]]*$)", 2);
      hosts.add(parts[0]);
      ports.add(parts.length == 2 ? parts[1] : "");
    }
    List<String> names = parameters.find("host").map(DatabaseUrl::items).orElse(hosts);
    List<String> numbers = parameters.find("port").map(DatabaseUrl::items).orElse(ports);
    StringJoiner addresses = new StringJoiner(",");
    for (int i = 0; i < names.size(); i++) {
      String port = numbers.get(Math.min(i, numbers.size() - 1));
      addresses.add(
          names.get(i).replaceFirst("^(?!\\[).*:.*", "[$0]") + (port.isEmpty() ? "" : ":" + port));
    }
    return addresses.toString();
  }

  private static List<String> items(String list) {
    return List.of(list.split(",", -1));
  }

  private void setCredential(String name, @Nullable String encoded) {
    if (encoded != null) {
      properties.setProperty(name, Urls.decodeCredential(encoded));
    }
  }
}
