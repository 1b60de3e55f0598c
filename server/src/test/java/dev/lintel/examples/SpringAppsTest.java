package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Example;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.nio.file.Files;
import java.util.UUID;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;

/** Spring Boot 3.5 and 4.2, as a client and as a resource server. */
@Tag("peer")
@Tag("browser")
class SpringAppsTest extends PastedTest {
  private static final String OLD = "3.5.16";
  private static final String NEW = "4.2.0";
  private static final String CLASSES = "src/main/java/com/example/";

  @ParameterizedTest
  @ValueSource(strings = {OLD, NEW})
  void aWebAppSignsInRefreshesAndSignsOut(String version) throws IOException {
    Connected client = connect("spring_boot", address);
    // Spring refreshes a token that has less than a minute left.
    ops.patch("/clients/" + client.id(), "{'access_token_ttl': '50s'}").expect(200);
    try (Example app = example("spring-boot-client", version, client)) {
      paste(app, client, "Pkce.java");
      start(app);

      chromium.driver.get(address);
      chromium.signIn(person);
      awaitGreeting("Kim Berg");
      chromium.driver.navigate().refresh();
      awaitGreeting("Kim Berg");
      assertThat(refreshedGrants(client)).isOne();

      // Back at the app, which asks for a sign-in at once.
      chromium.click(By.id("sign-out"));
      chromium.find("#password");
      assertThat(grants(client)).isZero();
      chromium.signIn(person);
      awaitGreeting("Kim Berg");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {OLD, NEW})
  void anApiTakesItsOwnAccessTokensAndNoOthers(String version) throws IOException {
    Connected api = connect("api", "");
    try (Example app = example("spring-boot-api", version, api)) {
      paste(app, api, "AccessTokens.java");
      start(app);
      Tokens tokens = tokensFor(api.id(), "");

      assertThat(call(tokens.access()).expect(200).text("tenant")).isEqualTo(tenant.slug());
      call(tokensFor(api.id(), "access_token_signed_response_alg: ES256").access()).expect(200);
      call(tokensFor(api.id(), "access_token_typ: JWT").access()).expect(200);
      call(tokens.id()).expect(401);
      assertThat(refusal(tokensFor("another-api", "").access())).contains("aud claim");
      assertThat(refusal(idTokenOfAClientCalled(api.id()))).contains("client_id claim");
      Http.send("GET", address + "/caller", null).expect(401);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {OLD, NEW})
  void anApiWithoutTheClassTakesOnlyAccessTokensOfTheTypeJwt(String version) throws IOException {
    Connected api = connect("api", "");
    try (Example app = example("spring-boot-api", version, api)) {
      Files.delete(app.folder.resolve(CLASSES + "AccessTokens.java"));
      start(app);
      Tokens usual = tokensFor(api.id(), "");

      call(usual.access()).expect(401);
      assertThat(refusal(usual.id())).contains("aud claim");
      call(tokensFor(api.id(), "access_token_typ: JWT").access()).expect(200);
      assertThat(refusal(tokensFor("another-api", "access_token_typ: JWT").access()))
          .contains("aud claim");
    }
  }

  /** The worst case: an app that is its own API, so that its ID token has the right audience. */
  private String idTokenOfAClientCalled(String id) {
    ops.delete("/clients/" + id).expect(204);
    return tokens(id, id, "").id();
  }

  private Tokens tokensFor(String audience, String more) {
    return tokens("caller-" + UUID.randomUUID(), audience, more);
  }

  private Tokens tokens(String id, String audience, String more) {
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', redirect_uris: ['%s'], audience: [%s], %s}]"
            .formatted(id, App.CALLBACK, audience, more));
    return node.app(id).signIn(person);
  }

  private Reply call(String token) {
    return Http.send("GET", address + "/caller", null, "Authorization", "Bearer " + token);
  }

  private String refusal(String token) {
    return call(token).expect(401).header("WWW-Authenticate");
  }

  /** The example at that version of Spring Boot, with the console's settings. */
  private static Example example(String name, String version, Connected client) throws IOException {
    Example app = new Example(name);
    String pom = Files.readString(app.folder.resolve("pom.xml"));
    assertThat(pom).contains(OLD, "<version>" + NEW);
    return app.write("pom.xml", pom.replace("<version>" + NEW, "<version>" + version))
        .write("src/main/resources/application.yaml", client.block("Spring Boot: application.yaml"))
        .with("JAVA_HOME", System.getProperty("java.home"))
        .with("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
  }

  private static void paste(Example app, Connected client, String file) throws IOException {
    app.write(CLASSES + file, client.block("Spring Boot: " + file));
  }

  private void start(Example app) throws IOException {
    app.with("SERVER_PORT", port).start(port, "mvn", "--batch-mode", "spring-boot:run");
  }
}
