package dev.lintel.base.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.input.OperatorError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @ParameterizedTest
  @CsvSource({
    "ISSUER, http://id.example, must use https",
    "ISSUER, http://localhost.evil.example, must use https",
    "ISSUER, id.example, must be a whole URL",
    "ISSUER, https://id.example/?a=b, no query",
    "ISSUER, https://id.example/a/../b, plain path",
    "PORT, tcp://10.0.0.1:80, must be a number",
    "HOST, example.org, must be an IP address",
    "ACCESS_TOKEN_TTL, soon, must be a duration",
    "CODE_TTL, 1h, must be between 1s and 10m",
    "MIGRATE, maybe, must be true or false",
    "TRUSTED_PROXIES, 10.0.0.0/33, must list addresses",
    "TRUSTED_PROXIES, proxy.example, must list addresses",
    "DATABASE_URL, mysql://user:hunter2@host/db, must look like",
    "DATABASE_URL, postgres://user:hunter2%@host/db, write it as %25",
    "DATABASE_URL, postgres://user:hunter2@host:port/db, must look like",
    "DATABASE_URL, postgres://user:hunter2@/db, must look like",
    "DATABASE_URL, postgres://db:5432/lintel?user=me@srv&password=hunter2, must look like",
    "DATABASE_URL, postgres://user:hunter2@:5432/db, must look like",
    "DATABASE_URL, postgres://host/db?channel_binding=hunter2, 'one of disable, prefer, require'",
    "DATABASE_URL, postgres://host/db?connect_timeout=hunter2, must have a number",
    "DATABASE_URL, postgres://host/db?channel_binding=require&channelBinding=disable, disagree",
    "DATABASE_URL, postgres://host/db?sslrootcert=system&sslmode=require, needs sslmode=verify-full",
    "KMS_RS256_KEY, projects/p/locations/l/keyRings/r/cryptoKeys/k/cryptoKeyVersions/1, without a version",
    "KMS_ENDPOINT, https://kms.example, must be host:port",
    "SMTP_URL, smtp://user:hunter2@, must look like",
    "MAIL_FROM, nobody, must be an address",
    "MASTER_KEY, hunter2, must be 32 bytes"
  })
  void aBadValueIsNamedWithItsRuleAndNoSecret(String name, String value, String rule) {
    assertThatThrownBy(() -> new Settings(Map.of("LINTEL_" + name, value)))
        .isInstanceOf(OperatorError.class)
        .hasMessageStartingWith("LINTEL_" + name + " ")
        .hasMessageContaining(rule)
        .hasMessageNotContaining("hunter2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://kim:p%40ss+w%2Frd@db.example:6432/lintel?sslmode=require",
        "postgresql://kim:p@ss+w/rd@db.example:6432/lintel?sslmode=require",
        "jdbc:postgresql://db.example:6432/lintel?user=kim&password=p%40ss%2Bw/rd&sslmode=require"
      })
  void aDatabaseUrlComesInEitherForm(String text) {
    DatabaseUrl url = DatabaseUrl.parse(text);

    assertThat(url).hasToString("db.example:6432/lintel");
    assertThat(url.properties())
        .containsEntry("user", "kim")
        .containsEntry("password", "p@ss+w/rd")
        .containsEntry("sslmode", "require");
  }

  @ParameterizedTest
  @CsvSource({
    "channel_binding=require, channelBinding, require",
    "channelBinding=require, channelBinding, require",
    "application_name=a&fallback_application_name=b, ApplicationName, a",
    "fallback_application_name=b, ApplicationName, b",
    "connect_timeout=30, connectTimeout, 30",
    "connect_timeout=30, loginTimeout, 60",
    "gssencmode=disable, gssEncMode, disable",
    "keepalives=0, tcpKeepAlive, false",
    "krbsrvname=pg, kerberosServerName, pg",
    "load_balance_hosts=random, loadBalanceHosts, true",
    "require_auth=!password, requireAuth, !password",
    "requiressl=1, sslmode, require",
    "sslnegotiation=direct, sslNegotiation, direct",
    "sslrootcert=system, sslmode, verify-full",
    "target_session_attrs=read-write, targetServerType, primary",
    "target_session_attrs=any, targetServerType, primary"
  })
  void libpqsParametersReachTheDriver(String query, String property, String value)
      throws SQLException {
    DatabaseUrl url = DatabaseUrl.parse("postgres://db.example/lintel?" + query);

    assertThat(
            DriverManager.getDriver(url.jdbcUrl()).getPropertyInfo(url.jdbcUrl(), url.properties()))
        .anyMatch(known -> known.name.equals(property) && value.equals(known.value));
    assertThat(url.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ' ',
      value = {
        "postgres://a:1,[::1]:2,[::2]/db a:1,[::1]:2,[::2]/db",
        "postgres:///?host=a,::1&port=7&dbname=x%2Fy a:7,[::1]:7/x%2Fy",
        "postgres://kim:secret@a:1/db?host=b b:1/db",
        "postgres://a/db?host=/run/postgresql a/db"
      })
  void theAddressOfTheDatabaseMayBeInTheQuery(String text, String address) {
    assertThat(DatabaseUrl.parse(text)).hasToString(address);
  }

  @Test
  void parametersWithoutEffectArePointedOutAndNoPartOfAPassword() {
    Settings settings =
        new Settings(
            Map.of(
                "LINTEL_DATABASE_URL",
                "postgres://host/db?chanel_binding=require&password=hunter&hunter2&prepareThreshold=0",
                "LINTEL_DATABASE_OWNER_URL",
                "postgres://host/db?sslcrl=hunter2&target_session_attrs=standby&host=/run"));

    assertThat(settings.warnings())
        .satisfiesExactly(
            line -> assertThat(line).endsWith("position 1. Did you mean channel_binding?"),
            line -> assertThat(line).startsWith("LINTEL_DATABASE_URL ").endsWith("position 3."),
            line -> assertThat(line).startsWith("LINTEL_DATABASE_OWNER_URL has sslcrl"),
            line -> assertThat(line).contains("needs the primary"),
            line -> assertThat(line).contains("Unix socket"))
        .noneMatch(line -> line.contains("hunter"));
  }

  @Test
  void anIssuerIsKeptAsWrittenAndItsAddressesHaveOneSlash() {
    Issuer issuer = Issuer.parse("https://id.example/auth/");

    assertThat(issuer.url()).isEqualTo("https://id.example/auth/");
    assertThat(issuer.resolve("/signin")).isEqualTo("https://id.example/auth/signin");
  }

  @Test
  void aMisspeltVariableIsPointedOut() {
    assertThat(new Settings(Map.of("LINTEL_ISUER", "x", "LINTEL_SHOP_SECRET", "x")).warnings())
        .containsExactly("LINTEL_ISUER is not a setting. Did you mean LINTEL_ISSUER?");
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.1, 1.2.3.4, 192.0.2.1",
    "10.0.0.1, '', 10.0.0.1",
    "10.0.0.1, '1.2.3.4, 192.0.2.1', 192.0.2.1",
    "10.0.0.1, '1.2.3.4, 192.0.2.1:80, 10.9.9.9', 192.0.2.1",
    "10.0.0.1, '1.2.3.4, unknown', 10.0.0.1",
    "10.0.0.1, '1.2.3.4, dead.beef', 10.0.0.1",
    "10.0.0.1, '1.2.3.4, ::ffff:10.0.0.2', 1.2.3.4",
    "fd00:0:0:0:0:0:0:1%eth0, '[2001:db8::1]:443', 2001:db8:0:0:0:0:0:1"
  })
  void theClientIsTheNearestHopThatIsNoTrustedProxy(String peer, String header, String client) {
    assertThat(TrustedProxies.parse("10.0.0.0/8, fd00::/8").client(peer, List.of(header)))
        .isEqualTo(client);
  }

  @Test
  void theManualListsEverySettingWithItsDefault() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("../docs/reference/settings.md"));

    for (Setting<?> setting : Setting.all()) {
      String fallback =
          setting
              .fallback()
              .filter(text -> !text.isEmpty())
              .map(text -> " `" + text + "`")
              .orElse("");
      assertThat(lines)
          .as(setting.name())
          .anyMatch(line -> line.startsWith("| `" + setting.name() + "` |" + fallback));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "smtp://mail.example, 587, STARTTLS",
    "smtps://u:p@mail.example, 465, TLS",
    "smtp://localhost:1025, 1025, NONE",
    "smtp://relay:25?tls=off, 25, NONE",
    "smtp://localhost.evil.example, 587, STARTTLS"
  })
  void mailLeavesTheMachineEncryptedUnlessToldOtherwise(
      String text, int port, SmtpUrl.Protection protection) {
    assertThat(SmtpUrl.parse(text))
        .extracting(SmtpUrl::port, SmtpUrl::protection)
        .containsExactly(port, protection);
  }
}
