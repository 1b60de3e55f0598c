package dev.lintel;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Purge;
import dev.lintel.standins.Ports;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An installation with little left at its default: behind a TLS proxy that it does not trust, under
 * a path, with a theme, and signing with the JDK.
 */
@Tag("slow")
class DeploymentTest {
  private static final String ISSUER = "https://id.example/auth";

  private static Installation installation;
  private static Node node;

  private final App shop = node.app("shop");
  private final Browser browser = node.browser();

  @BeforeAll
  static void start(@TempDir Path theme) throws IOException {
    write(theme.resolve("messages/ar.properties"), "signin.title=تسجيل الدخول", UTF_8);
    write(
        theme.resolve("messages/fr_CA.properties"),
        "signin.lead=pour l'appli {0}\r\n",
        StandardCharsets.UTF_16);
    write(theme.resolve("messages/en.properties"), "\uFEFFproduct.name=Acme ID", UTF_8);
    write(theme.resolve("assets/theme.css"), ":root { --accent: rebeccapurple; }", UTF_8);
    write(
        theme.resolve("templates/logout.html"),
        "<html th:replace=\"~{layout :: page('Bye', ~{::main})}\"><main><h1>Leaving?</h1></main></html>",
        UTF_8);
    installation =
        Installation.withEmptyDatabase()
            .with("LINTEL_ISSUER", ISSUER)
            .with("LINTEL_THEME", theme.toString())
            .with("LINTEL_CRYPTO", "jdk")
            .with("LINTEL_TRUSTED_PROXIES", "")
            .with("LINTEL_HOME_URL", "https://client.example/home");
    // Two at once on an empty database: both migrate, make keys and apply the manifest.
    List<Node> nodes = Together.run(2, i -> installation.start(Ports.next(), false));
    node = nodes.get(0);
    assertThat(node.get("/.well-known/jwks.json").body())
        .isEqualTo(nodes.get(1).get("/.well-known/jwks.json").body());
    assertThat(installation.database.count("audit_events where action = 'manifest.applied'"))
        .isEqualTo(1);
    nodes.get(1).application().close();
  }

  @AfterAll
  static void stop() {
    installation.close();
  }

  @Test
  void everyAddressIsBuiltFromTheIssuer() {
    Screen form = shop.open(browser);
    assertThat(form.url()).startsWith(ISSUER + "/signin?");
    assertThat(form.action()).isEqualTo(ISSUER + "/signin/password");
    assertThat(browser.open(form.html().expectFirst("script").absUrl("src")).reply().status())
        .isEqualTo(200);

    Screen result = form.signIn(node.user());

    assertThat(result.result()).containsEntry("iss", ISSUER);
    Tokens tokens = shop.tokens(result);
    assertThat(tokens.accessClaims()).containsEntry("iss", ISSUER);
    assertThat(shop.userInfo(tokens.access()).status()).isEqualTo(200);
    assertThat(
            node.app("public")
                .open(browser, "redirect_uri", "com.example.app:/callback")
                .choose("decision", "allow")
                .location())
        .startsWith("com.example.app:/callback?");
    assertThat(browser.setCookieHeaders)
        .allSatisfy(cookie -> assertThat(cookie).startsWith("__Host-").contains("Secure"));
    assertThat(form.reply().header("Strict-Transport-Security")).isNotNull();
  }

  @ParameterizedTest // the second is RFC 8414 3.1; the third comes from a proxy that strips the
  // path
  @ValueSource(
      strings = {
        "/auth/.well-known/openid-configuration",
        "/.well-known/oauth-authorization-server/auth",
        "/.well-known/openid-configuration/auth",
        "/auth//.well-known/openid-configuration",
        "/.well-known/openid-configuration"
      })
  void discoveryIsFoundAt(String path) {
    assertThat(Http.send("GET", "http://127.0.0.1:" + node.port() + path, null).json())
        .containsEntry("issuer", ISSUER)
        .containsEntry("token_endpoint", ISSUER + "/oauth2/token")
        .containsEntry("ui_locales_supported", List.of("ar", "de", "en", "fr-CA"));
  }

  @Test
  void aForwardedAddressIsNotBelievedFromJustAnyone() {
    browser.header("X-Forwarded-For", "192.0.2.1");
    String token = shop.tokens(shop.open(browser).signIn(node.user())).access();

    assertThat(node.app("gateway").introspect(token).json())
        .containsEntry("ip_address", "127.0.0.1");
  }

  @Test
  void theJdkSignsWithBothAlgorithms() {
    for (App app : List.of(shop, node.app("elliptic"))) {
      String token = app.signIn(node.user()).access();
      assertThat(Tokens.part(token, 0)).containsEntry("alg", app.equals(shop) ? "RS256" : "ES256");
      assertThat(app.isActive(token)).isTrue();
    }
  }

  @Test
  void droppedInFilesAddLanguagesAndReplaceTextsColoursAndTemplates() {
    Screen arabic = shop.open(browser, "ui_locales", "ar-EG");
    assertThat(arabic.html().expectFirst("html").attr("dir")).isEqualTo("rtl");
    assertThat(arabic.html().title()).isEqualTo("تسجيل الدخول · Acme ID");
    assertThat(arabic.html().text()).as("what it lacks is English").contains("Password");
    assertThat(shop.open(browser, "ui_locales", "fr-CA").html().text())
        .contains("pour l'appli Shop");
    assertThat(
            browser
                .open(arabic.html().expectFirst("link[href$=theme.css]").absUrl("href"))
                .reply()
                .body())
        .contains("rebeccapurple");

    arabic.signIn(node.user());
    assertThat(shop.logout(browser).title()).isEqualTo("Leaving?");
  }

  @Test
  void aBareAddressLeadsToTheOperatorsHomePage() {
    assertThat(browser.open(ISSUER + "/signin").location())
        .isEqualTo("https://client.example/home");
    assertThat(browser.open(ISSUER).location()).isEqualTo("https://client.example/home");
  }

  @Test
  void whileTheDatabaseIsAwayCallersAreToldToRetryAndLoseNothing() {
    Tokens tokens = shop.signIn(node.user());
    Screen form = shop.open(browser);
    App machine = node.app("machine");
    machine.machineToken().tokens();

    installation.database.setReachable(false);
    try {
      List<Supplier<Reply>> calls =
          List.of(
              () -> shop.refresh(tokens.refresh()),
              () -> shop.introspect(tokens.access()),
              () -> shop.userInfo(tokens.access()),
              () -> form.signIn("kim", "password").reply());
      assertThat(Together.run(calls.size(), i -> calls.get(i).get()))
          .allSatisfy(
              reply -> {
                assertThat(reply.status()).as(reply.body()).isEqualTo(503);
                assertThat(reply.header("Retry-After")).isNotNull();
              });
      assertThat(node.get("/readyz").status()).isEqualTo(503);
      assertThat(node.get("/healthz").status()).isEqualTo(200);
      assertThat(node.get("/.well-known/jwks.json").status()).isEqualTo(200);
      assertThat(machine.machineToken().status()).as("it touches no table").isEqualTo(200);
    } finally {
      installation.database.setReachable(true);
    }

    Together.eventually("it is ready again", () -> node.get("/readyz").status() == 200);
    assertThat(shop.refresh(tokens.refresh()).error()).isNull();
  }

  @Test
  void thePurgeTakesAllThatHasExpiredAndNothingElse() {
    TestDatabase database = installation.database;
    Tokens old = shop.tokens(shop.open(browser).signIn("someone", "wrong").signIn(node.user()));
    shop.revoke(old.access());
    shop.open(browser);
    database.update(
        "insert into revoked_tokens select n::text, now() from generate_series(1, 2500) n");
    installation.clock.advance(Duration.ofDays(15));
    Tokens live = shop.signIn(node.user());
    shop.revoke(live.access());

    Together.eventually(
        "the expired rows are gone",
        () -> {
          node.application().service(Purge.class).run();
          return database.count("revoked_tokens") == 1;
        });

    assertThat(database.column("select user_id from grants union all select user_id from sessions"))
        .containsExactly(live.userId().toString(), live.userId().toString());
    assertThat(database.count("signin_failures")).isZero();
    assertThat(shop.isActive(live.access())).isFalse();
    assertThat(shop.isActive(live.refresh())).isTrue();
  }

  @Test
  void everyTableThatExpiresHasAnIndexToFindThoseRowsBy() {
    assertThat(
            installation.database.column(
                "select tablename from pg_indexes where indexdef ~ '[(]expires_at[)]( WHERE [(]expires_at IS NOT NULL[)])?$'"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            installation.database.column(
                "select table_name from information_schema.columns where column_name = 'expires_at'"));
  }

  private static void write(Path file, String text, Charset charset) throws IOException {
    Files.createDirectories(file.getParent());
    Files.writeString(file, text, charset);
  }
}
