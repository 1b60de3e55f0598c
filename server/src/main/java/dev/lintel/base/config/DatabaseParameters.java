package dev.lintel.base.config;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Spelling;
import dev.lintel.base.input.Urls;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The query of a database URL in the JDBC driver's words. Hosting providers write it in libpq's,
 * and the driver passes over what it does not know, even a demand for security.
 */
final class DatabaseParameters {
  private static final Map<String, String> RENAMED =
      Map.of(
          "application_name", "ApplicationName",
          "channel_binding", "channelBinding",
          "connect_timeout", "connectTimeout",
          "gssencmode", "gssEncMode",
          "keepalives", "tcpKeepAlive",
          "krbsrvname", "kerberosServerName",
          "load_balance_hosts", "loadBalanceHosts",
          "require_auth", "requireAuth",
          "sslnegotiation", "sslNegotiation");

  /** These count only where no other parameter says the same, or are part of the address. */
  private static final Set<String> READ_HERE =
      Formats.words("fallback_application_name requiressl target_session_attrs host port dbname");

  /** The rest of what libpq 18 knows and the driver does not. */
  private static final Set<String> UNSUPPORTED =
      Formats.words(
          "client_encoding gssdelegation hostaddr keepalives_count keepalives_idle keepalives_interval"
              + " max_protocol_version min_protocol_version oauth_client_id oauth_client_secret"
              + " oauth_issuer oauth_scope passfile requirepeer scram_client_key scram_server_key"
              + " service ssl_max_protocol_version ssl_min_protocol_version sslcertmode"
              + " sslcompression sslcrl sslcrldir sslkeylogfile sslsni tcp_user_timeout");

  private static final List<String> KNOWN =
      Stream.of(RENAMED.keySet().stream(), READ_HERE.stream(), UNSUPPORTED.stream(), driversNames())
          .flatMap(names -> names)
          .toList();

  private final Map<String, String> values = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /** In a URL of libpq's form, the parameters that both know have libpq's meaning. */
  DatabaseParameters(String query, boolean libpqForm) {
    String[] parameters = query.split("&", -1);
    for (int i = 0; i < parameters.length; i++) {
      if (!parameters[i].isEmpty()) {
        String[] pair = parameters[i].split("=", 2);
        values.put(pair[0], pair.length == 2 ? Urls.decode(pair[1]) : "");
        checkName(pair[0], i + 1);
      }
    }
    RENAMED.forEach(this::rename);
    translateTheRest();
    translateTrust(libpqForm);
  }

  Map<String, String> values() {
    return Map.copyOf(values);
  }

  Optional<String> find(String name) {
    return Optional.ofNullable(values.get(name)).filter(value -> !value.isEmpty());
  }

  /** Each continues a sentence that begins with the setting's name. */
  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** An unknown name is not repeated: it may be the rest of a password with an "&" in it. */
  private void checkName(String name, int position) {
    if (UNSUPPORTED.contains(name)) {
      warnings.add("has " + name + ", which has no effect: the JDBC driver does not support it.");
    } else if (!KNOWN.contains(name)) {
      warnings.add(
          "has a parameter that neither libpq nor the JDBC driver knows, in position %d.%s"
              .formatted(
                  position,
                  Spelling.nearest(name, KNOWN, 2)
                      .map(meant -> " Did you mean " + meant + "?")
                      .orElse("")));
    }
  }

  private void rename(String name, String property) {
    String given = values.remove(name);
    if (given == null) {
      return;
    }
    String value =
        switch (name) {
          case "keepalives" -> Boolean.toString(number(name, given) != 0);
          case "connect_timeout" -> Integer.toString(number(name, given));
          case "load_balance_hosts" ->
              Boolean.toString(oneOf(name, given, "disable", "random").equals("random"));
          case "channel_binding", "gssencmode" ->
              oneOf(name, given, "disable", "prefer", "require");
          case "sslnegotiation" -> oneOf(name, given, "postgres", "direct");
          default -> given;
        };
    if (!value.equals(requireNonNullElse(values.put(property, value), value))) {
      throw new IllegalArgumentException(
          "has both " + name + " and " + property + ", which disagree");
    }
    if (name.equals("connect_timeout")) {
      // The limit on the whole login must not cut it short.
      values.putIfAbsent("loginTimeout", Integer.toString(2 * number(name, given)));
    }
  }

  private void translateTheRest() {
    find("fallback_application_name")
        .ifPresent(name -> values.putIfAbsent("ApplicationName", name));
    find("requiressl")
        .filter("1"::equals)
        .ifPresent(required -> values.putIfAbsent("sslmode", "require"));
    if (!find("target_session_attrs").orElse("any").matches("any|read-write|primary")) {
      warnings.add("has target_session_attrs, which has no effect: Lintel needs the primary.");
    }
    if (find("host").orElse("").matches("[/@].*")) {
      values.remove("host");
      warnings.add("has a Unix socket as its host, which has no effect: Lintel connects by TCP.");
    }
  }

  private void translateTrust(boolean libpqForm) {
    String authorities = find("sslrootcert").orElse("");
    if (authorities.equals("system")) {
      // Anyone can get a certificate from a public authority, so only the name proves anything.
      if (!find("sslmode").orElse("verify-full").equals("verify-full")) {
        throw new IllegalArgumentException(
            "has sslrootcert=system, which needs sslmode=verify-full");
      }
      values.remove("sslrootcert");
      values.put("sslmode", "verify-full");
      values.putIfAbsent("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
    } else if (libpqForm
        && find("sslmode").equals(Optional.of("require"))
        && Files.isRegularFile(Path.of(authorities))) {
      values.put("sslmode", "verify-ca");
    }
  }

  private static Stream<String> driversNames() {
    String any = "jdbc:postgresql://host/database";
    try {
      return Stream.of(DriverManager.getDriver(any).getPropertyInfo(any, new Properties()))
          .map(property -> property.name);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private static int number(String name, String value) {
    if (!value.matches("\\d{1,5}")) {
      throw new IllegalArgumentException("must have a number from 0 to 99999 for " + name);
    }
    return Integer.parseInt(value);
  }

  private static String oneOf(String name, String value, String... choices) {
    if (!List.of(choices).contains(value)) {
      throw new IllegalArgumentException(
          "must have one of " + String.join(", ", choices) + " for " + name);
    }
    return value;
  }
}
