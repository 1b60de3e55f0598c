package dev.lintel.base.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.app.embedded.EmbeddedPostgres;
import dev.lintel.testing.Certified;
import dev.lintel.testing.Scratch;
import dev.lintel.testing.Together;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.FileSystemUtils;

/** What a URL demands of the connection in libpq's words, against a PostgreSQL with TLS. */
@Tag("slow")
class DatabaseTlsTest {
  private static Path folder;
  private static EmbeddedPostgres server;

  @BeforeAll
  static void start() throws Exception {
    folder = Scratch.folder();
    server = new EmbeddedPostgres(folder, "secret");
    Path data = folder.resolve("data");
    Certified authority = Certified.selfSigned("CN=Authority");
    authority.write(folder, "authority");
    Certified.selfSigned("CN=Other").write(folder, "other");
    authority.issue("CN=localhost", "localhost", 30).write(data, "server");
    Files.setOwner(data.resolve("server.key"), Files.getOwner(data));
    Files.setPosixFilePermissions(
        data.resolve("server.key"), PosixFilePermissions.fromString("rw-------"));
    Files.writeString(
        data.resolve("pg_hba.conf"),
        """
        host all cleartext all password
        host all trusted all trust
        hostssl all unencrypted all reject
        host all all all scram-sha-256
        """);
    try (Connection connection = url("postgres", "").connect();
        Statement sql = connection.createStatement()) {
      for (String role : new String[] {"scram", "cleartext", "trusted", "unencrypted"}) {
        sql.execute("create role " + role + " login password 'secret'");
      }
      sql.execute("alter system set ssl = on");
      sql.execute("select pg_reload_conf()");
    }
    Together.eventually("TLS is on", () -> isEncrypted("postgres", ""));
  }

  @AfterAll
  static void stop() {
    server.close();
    FileSystemUtils.deleteRecursively(folder.toFile());
  }

  private static DatabaseUrl url(String role, String query) {
    return DatabaseUrl.parse(
        server.url(role, "secret", "postgres") + "?" + query.replace("$", folder.toString()));
  }

  private static boolean isEncrypted(String role, String query) {
    try (Connection connection = url(role, query).connect();
        Statement sql = connection.createStatement();
        ResultSet row =
            sql.executeQuery("select ssl from pg_stat_ssl where pid = pg_backend_pid()")) {
      return row.next() && row.getBoolean(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "sslmode=require&channel_binding=require",
    "channel_binding=require",
    "require_auth=scram-sha-256",
    "sslmode=require&sslrootcert=$/authority.crt",
    "sslmode=verify-full&sslrootcert=$/authority.crt&host=localhost"
  })
  void whatTheServerCanMeetConnects(String query) {
    assertThat(isEncrypted("scram", query)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "scram, sslmode=disable, channel_binding=require, channel binding",
    "cleartext, sslmode=require, channel_binding=require, channel binding",
    "trusted, sslmode=require, channel_binding=require, channel binding",
    "unencrypted, sslmode=prefer, channel_binding=require, channel binding|pg_hba",
    "cleartext, sslmode=require, require_auth=scram-sha-256, authentication method",
    "scram, sslmode=require, sslrootcert=$/other.crt, SSL error",
    "scram, host=localhost, sslrootcert=system, SSL error"
  })
  void whatItCannotMeetIsRefused(String role, String works, String demand, String cause)
      throws SQLException {
    url(role, works).connect().close();

    assertThatThrownBy(() -> url(role, works + "&" + demand).connect().close())
        .hasMessageFindingMatch("(?i)" + cause);
  }

  @Test
  void theServerSeesTheApplicationsName() throws SQLException {
    try (Connection connection = url("scram", "application_name=login").connect()) {
      assertThat(connection.getClientInfo("ApplicationName")).isEqualTo("login");
    }
  }
}
