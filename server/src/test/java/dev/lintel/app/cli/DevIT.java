package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.config.DatabaseUrl;
import dev.lintel.standins.Ports;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

class DevIT extends CommandTest {
  private Launched dev() throws IOException {
    // An outside database must never be given the demo data.
    return lintel(
        Map.of("LINTEL_DATABASE_URL", "postgres://nobody@127.0.0.1:1/none"), "dev --port " + port);
  }

  @Test
  void peopleKeysAndGrantsSurviveARestartAndAKill() throws IOException {
    Launched first = dev().ready();
    Matcher welcome = Pattern.compile("Sign in as (\\S+), password (\\S+)").matcher(first.output());
    assertThat(welcome.find()).as(first.output()).isTrue();
    assertThat(first.output()).contains("Open       http://localhost:" + port + "/");
    assertThat(first.output()).doesNotContain("database role");
    assertThat(server.browser().open(server.issuer() + "/").title()).isEqualTo("Playground");
    theDatabaseIsDurablePrivateAndUsedThroughTwoRoles();

    assertThat(lintel(Map.of(), "apply fixture.yaml").ends(0))
        .contains("client public", "tenant south");
    App app = server.app("public");
    Browser browser = server.browser();
    Together.eventually("the client is known", () -> app.open(browser).reply().status() == 200);
    Screen pickers = app.open(browser).signIn(welcome.group(1), welcome.group(2));
    Tokens tokens = app.tokens(pickers.choose("tenant", "north").choose("profile", "staff"));
    String keys = server.get("/.well-known/jwks.json").body();
    assertThat(lintel(Map.of(), "dev --port " + Ports.next()).ends(1))
        .startsWith("Another Lintel is using");

    first.close();
    assertThat(pidFile()).as("PostgreSQL stops with the server").doesNotExist();
    Launched second = dev().ready();
    tokens = app.refresh(tokens.refresh()).tokens();

    second.kill();
    Together.eventually("PostgreSQL has noticed", () -> !Files.exists(pidFile()));
    Launched third = dev().ready();
    assertThat(third.output()).doesNotContain("Applied");
    tokens = app.refresh(tokens.refresh()).tokens();

    // A power cut, as near as a test can come: nothing gets to tidy up.
    ProcessHandle postgres =
        ProcessHandle.of(Long.parseLong(Files.readAllLines(pidFile()).get(0))).orElseThrow();
    Stream.concat(Stream.of(postgres), postgres.children().toList().stream())
        .forEach(ProcessHandle::destroyForcibly);
    third.kill();
    Launched fourth = dev().ready();

    assertThat(server.get("/.well-known/jwks.json").body()).isEqualTo(keys);
    assertThat(app.userInfo(tokens.access()).text("active_profile")).isEqualTo("staff");
    assertThat(app.refresh(tokens.refresh()).error()).isNull();
    assertThat(app.open(browser, "prompt", "none").result()).containsKey("code");

    fourth.close();
    Files.delete(folder.resolve(".lintel/master.key"));
    assertThat(dev().ends(1)).hasLineCount(1).contains("master.key", "missing");
    assertThat(pidFile()).doesNotExist();
  }

  @Test
  void theDemoInsurerSignsTheSamePersonInAfterARestart() throws IOException {
    Set<UUID> people = new HashSet<>();
    for (int start = 0; start < 2; start++) {
      try (Launched dev = dev().ready()) {
        assertThat(dev.output()).contains("GesundheitsID (demo)");
        if (start == 0) {
          lintel(Map.of(), "apply fixture.yaml").ends(0);
          assertThat(
                  lintel(
                          Map.of("LINTEL_ISSUER", server.issuer()),
                          "gesundheitsid gesundheitsid-demo")
                      .ends(0))
              .contains(
                  server.issuer() + "/upstream/gesundheitsid-demo/callback",
                  "BEGIN PUBLIC KEY",
                  "urn:telematik:versicherter")
              .doesNotContain("\"d\"");
          Map<String, String> issuer = Map.of("LINTEL_ISSUER", server.issuer());
          String command = "gesundheitsid gesundheitsid-demo ";
          assertThat(lintel(issuer, command + "--now").ends(1)).contains("need --rotate");
          assertThat(lintel(issuer, command + "--rotate --now --purpose tls,decryption").ends(0))
              .contains("is in use")
              .doesNotContain("Tell gematik", "Other key");
          assertThat(lintel(issuer, command + "--rotate").ends(0))
              .contains("is used from", "Have gematik register", "Other key");
        }
        App app = server.app("public");
        Together.eventually(
            "the client is known", () -> app.open(server.browser()).reply().status() == 200);
        Screen picker =
            app.open(server.browser())
                .submitTo("/signin/provider", "provider", "gesundheitsid-demo");
        Screen insurer = picker.choose("insurer", picker.choices("insurer").get(0));
        people.add(app.tokens(Insurers.signIn(insurer, "erika")).userId());
      }
    }
    assertThat(people).hasSize(1);
  }

  @Test
  void aBusyPortIsOneSentence() throws IOException {
    try (ServerSocket taken = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      assertThat(dev().ends(1))
          .hasLineCount(1)
          .startsWith("Cannot listen on port " + taken.getLocalPort());
    }
  }

  private void theDatabaseIsDurablePrivateAndUsedThroughTwoRoles() throws IOException {
    Path data = folder.resolve(".lintel");
    String url =
        "postgres://postgres:%s@127.0.0.1:" + Files.readAllLines(pidFile()).get(3) + "/lintel";
    assertThatThrownBy(() -> DatabaseUrl.parse(url.formatted("guess")).connect())
        .hasMessageContaining("password authentication failed");
    assertThat(Files.getPosixFilePermissions(data.resolve("master.key")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));

    String password = Files.readString(data.resolve("postgres.password")).strip();
    var source =
        new SingleConnectionDataSource(DatabaseUrl.parse(url.formatted(password)).connect(), true);
    JdbcClient sql = JdbcClient.create(source);
    assertThat(
            sql.sql(
                    """
                    select concat_ws(' ', current_setting('fsync'), current_setting('synchronous_commit'),
                      current_setting('listen_addresses'),
                      (select string_agg(distinct auth_method, ',') from pg_hba_file_rules),
                      (select string_agg(distinct tableowner, ',') from pg_tables where schemaname = 'public'),
                      (select string_agg(distinct usename, ',') from pg_stat_activity
                       where datname = 'lintel' and backend_type = 'client backend' and pid <> pg_backend_pid()))
                    """)
                .query(String.class)
                .single())
        .isEqualTo("on on 127.0.0.1 scram-sha-256 lintel_owner lintel");
    source.destroy();
  }

  private Path pidFile() {
    return folder.resolve(".lintel/postgres/data/postmaster.pid");
  }

  @Test
  void theJarRunsByItselfWhereverItIsCopied() throws IOException {
    Path jar = Files.copy(Path.of("target/lintel.jar"), folder.resolve("my copy.jar"));
    try (Launched dev =
        new Launched(
                folder,
                Map.of(),
                List.of(
                    System.getProperty("java.home") + "/bin/java",
                    "-XX:TieredStopAtLevel=1",
                    "-jar",
                    jar.toString(),
                    "dev",
                    "--port",
                    "" + port))
            .ready()) {
      assertThat(dev.output()).contains("admin@example.com, password lintel-demo-admin");
      assertThat(
              server
                  .browser()
                  .open(server.issuer() + "/admin")
                  .signIn("admin@example.com", "lintel-demo-admin")
                  .title())
          .isEqualTo("Overview");
    }
  }
}
