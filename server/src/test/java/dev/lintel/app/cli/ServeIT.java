package dev.lintel.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.keys.MasterKey;
import dev.lintel.standins.Ports;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServeIT extends CommandTest {
  private final Installation installation =
      Installation.withEmptyDatabase().with("LINTEL_ISSUER", server.issuer());

  private Launched run(String arguments, String... changes) throws IOException {
    return lintel(Http.with(installation.variables, changes), arguments);
  }

  @Test
  void helpListsTheCommandsAndExplainsEach() throws IOException {
    assertThat(run("help").ends(0)).contains("Usage: lintel", "serve", "migrate");
    assertThat(run("help migrate").ends(0)).startsWith("Usage: lintel migrate");
  }

  @Test
  void anOperatorMigratesAppliesAndServesWithoutSchemaRights() throws IOException {
    String[] runtimeOnly = {
      "LINTEL_MIGRATE", "false", "LINTEL_DATABASE_OWNER_URL", null, "LINTEL_LOG_LEVEL", "debug"
    };
    String serve = "serve --port " + port + " --manifest fixture.yaml";
    assertThat(run(serve, runtimeOnly).ends(1)).hasLineCount(1).endsWith("run \"lintel migrate\".");
    assertThat(run("apply fixture.yaml --dry-run").ends(1)).endsWith("run \"lintel migrate\".");
    assertThat(run("apply fixture.yaml --data typo").ends(1)).startsWith("typo is not a folder");
    assertThat(run("migrate", "LINTEL_MASTER_KEY", null).ends(0))
        .isEqualTo("The schema is up to date.");
    // As if a node had been killed while it migrated.
    installation.database.update("update databasechangeloglock set locked = true");
    run("migrate").ends(0);

    User user = User.fresh();
    Files.writeString(folder.resolve("people.yaml"), user.manifest(""));
    assertThat(run("apply people.yaml --dry-run").ends(0))
        .contains("user " + user.email(), "Nothing was changed");
    assertThat(installation.database.count("users") + installation.database.count("root_key"))
        .isZero();
    assertThat(run("apply people.yaml", "LINTEL_DATABASE_OWNER_URL", null).ends(0))
        .endsWith("Applied 1; 0 unchanged.");

    Launched running = run(serve, runtimeOnly).ready();
    App shop = server.app("shop");
    Tokens tokens = shop.signIn(user);
    server.post("/signin/password", "password=" + user.username() + "-secret%zz");
    Http.raw(
        port, "GET /userinfo?access_token=" + tokens.access() + "\" HTTP/1.1\r\nHost: x\r\n\r\n");
    Http.raw(
        port,
        "GET /signin?request=x HTTP/1.1\r\nHost: x\r\nConnection: close\r\nCookie: a=\""
            + tokens.refresh()
            + " b\r\n\r\n");
    assertThat(server.browser().open(server.issuer() + "/").title())
        .isEqualTo("Start from your app");
    assertThat(server.get("/dev/mail").status()).isEqualTo(404);
    assertThat(installation.database.column("select email from users"))
        .containsExactly(user.email());
    running.close();
    assertThat(running.output())
        .doesNotContain(
            user.password(),
            "-secret",
            Fixture.SECRET,
            tokens.access(),
            tokens.refresh(),
            "Exception")
        .doesNotContain(installation.variables.get("LINTEL_MASTER_KEY"));

    assertThat(run(serve, "LINTEL_MASTER_KEY", MasterKey.generate()).ends(1))
        .hasLineCount(1)
        .contains("LINTEL_MASTER_KEY", "is not the one");
  }

  @Test
  void whatStopsTheStartIsOneSentence() throws IOException {
    String serve = "serve --port " + port;
    String closed = "postgres://kim:hunter2@127.0.0.1:" + Ports.next() + "/lintel";
    String wrongPassword =
        installation.database.url("runtime").replaceFirst("runtime:[^@]*", "runtime:hunter2");

    assertThat(run(serve, "LINTEL_MASTER_KEY", null).ends(1))
        .hasLineCount(1)
        .startsWith("LINTEL_MASTER_KEY must be set");
    assertThat(run(serve, "LINTEL_ISSUER", "http://id.example").ends(1))
        .hasLineCount(1)
        .contains("must use https");
    for (String url :
        List.of(closed, wrongPassword, "postgres://kim:hunter2@127.0.0.1:port/lintel")) {
      assertThat(run(serve, "LINTEL_DATABASE_URL", url).ends(1))
          .hasLineCount(1)
          .containsPattern("^Cannot use the database at 127.0.0.1|^LINTEL_DATABASE_URL must")
          .doesNotContain("hunter2");
    }
    assertThat(run(serve, "LINTEL_THEME", "nowhere").ends(1))
        .hasLineCount(1)
        .contains("not a folder");
  }

  @Test
  void aRoleWithTooManyRightsIsWarnedOfAtEveryStart() throws IOException {
    String role = installation.database.newRole();
    installation.database.update("alter role " + role + " bypassrls");
    installation.with("LINTEL_DATABASE_URL", installation.database.url(role));
    String warning = "WARN.*" + role + ".* can bypass row-level security .*CREATE ROLE";

    assertThat(run("migrate").ends(0)).containsPattern(warning);
    assertThat(run("serve --port " + port).ready().output()).containsPattern(warning);
  }

  @Test
  void aBadManifestStopsTheStartAndChangesNothing() throws IOException {
    Files.writeString(folder.resolve("bad.yaml"), "tenants:\n  - slug: a\n    nmae: A\n");

    assertThat(run("serve --port " + port + " --manifest bad.yaml").ends(1))
        .endsWith(
            "bad.yaml:3: \"nmae\" is not a known key. Did you mean \"name\"?\n1 mistake. Nothing was changed.");
    assertThat(installation.database.count("tenants")).isZero();
  }

  @Test
  void thereIsNoDemoInsurerAndAProvidersFaultIsOneLineInTheLog() throws IOException {
    try (OpenIdStandIn upstream = new OpenIdStandIn(Clock.systemUTC())) {
      Files.writeString(
          folder.resolve("corp.yaml"), Fixture.manifest() + upstream.manifest("corp", "oidc", ""));
      Launched running = run("serve --port " + port + " --manifest corp.yaml").ready();
      Screen page = server.app("shop").open(server.browser());
      assertThat(page.choices("provider")).containsExactly("corp");

      upstream.signIn(page.submitTo("/signin/provider", "provider", "corp"), "nonce", "another");

      assertThat(running.output())
          .containsPattern("through corp failed in request \\w+: The ID token has another nonce")
          .doesNotContain(Fixture.SECRET, "eyJ");
    }
  }
}
