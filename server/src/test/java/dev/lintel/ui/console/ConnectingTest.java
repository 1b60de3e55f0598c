package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Manual;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What "Connect an app" registers and shows. The tests in {@code examples} run the blocks. */
class ConnectingTest extends ConsoleTest {
  @ParameterizedTest
  @CsvSource({
    "spring_boot, https://a.example, /login/oauth2/code/lintel, Spring Boot: application.yaml",
    "spring_boot, https://a.example/shop/login/oauth2/code/id, /shop/login/oauth2/code/id, Spring Boot: Pkce.java",
    "auth_js, https://a.example/, /api/auth/callback/lintel /auth/callback/lintel, Auth.js: lintel.js",
    "oauth2_proxy, https://A.example:443, /oauth2/callback, oauth2-proxy: oauth2-proxy.cfg",
    "web, https://a.example/callback, /callback, Environment variables",
    "spa, https://a.example/app/, /app/, oidc-client-ts: lintel.js"
  })
  void eachLibraryGetsTheAddressesThatItListensOn(
      String kind, String typed, String paths, String heading) {
    Screen ready = connect(kind, typed);
    Reply client = ops.get("/clients/" + id(ready));

    assertThat(client.texts("/redirect_uris"))
        .isEqualTo(Stream.of(paths.split(" ")).map("https://a.example"::concat).toList());
    assertThat(client.texts("/post_logout_redirect_uris")).containsExactly("https://a.example/");
    assertThat(headings(ready)).contains(heading);
    assertThat(headings(ready.follow("Open the client"))).contains(heading);
  }

  @ParameterizedTest
  @CsvSource({
    "spring_boot, https://a.example/callback, listens on: /login/oauth2/code/lintel.",
    "oauth2_proxy, https://a.example/?a=b, listens on: /oauth2/callback.",
    "auth_js, com.example.app:/auth/callback/lintel, must be an https URL",
    "auth_js, a.example, must be a whole URL",
    "web, http://a.example/callback, http is only for loopback",
    "web, https://*.example/callback, Redirect address must"
  })
  void anAddressThatCannotWorkIsRefusedOnceBesideItsField(String kind, String typed, String fault) {
    Screen page = connect(kind, typed);

    assertThat(page.html().select("#field-redirect_uris-fault").text()).contains(fault);
    assertThat(page.text()).doesNotContain("post_logout");
  }

  @Test
  void aLibrarysBlockAppearsOnlyWithItsAddress() {
    Screen ready = connect("web", "https://a.example/callback");
    assertThat(headings(ready)).containsExactly("Client secret", "Environment variables");
    assertThat(ready.text()).contains("/auth/callback/lintel");

    Screen saved =
        send(
            open(admin, "/clients/" + id(ready) + "/settings"),
            "redirect_uris",
            "https://a.example/callback\nhttps://a.example/auth/callback/sso");

    assertThat(block(saved, "Auth.js: lintel.js")).contains("id: \"sso\"", "<the secret>");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'dpop_bound_access_tokens': true}",
        "{'require_pushed_authorization_requests': true}",
        "{'token_endpoint_auth_method': 'private_key_jwt', 'jwks_uri': 'https://a.example/keys'}",
        "{'grant_types': ['urn:ietf:params:oauth:grant-type:device_code']}"
      })
  void noBlockIsShownThatWouldBeRefused(String change) {
    String route = "/clients/" + id(connect("spring_boot", "https://a.example"));

    ops.patch(route, change).expect(200);

    assertThat(headings(open(admin, route))).isEmpty();
  }

  @Test
  void theProxysCookieIsSecureWhereTheAppIsAndItsSecretIsNeverTheSame() {
    Screen ready = connect("oauth2_proxy", "https://a.example");
    String heading = "oauth2-proxy: oauth2-proxy.cfg";
    String settings = block(ready, heading);

    assertThat(settings).contains("cookie_secure = true");
    assertThat(block(ready.follow("Open the client"), heading))
        .doesNotContain(settings.replaceFirst("(?s).*cookie_secret = (\\S+).*", "$1"));
  }

  @Test
  void anIdWithAColonIsEncodedForCurl() {
    String id = "urn:" + tenant.slug();
    ops.post("/clients", "{'client_id': '%s', 'grant_types': []}", id).expect(201);

    assertThat(block(open(admin, "/clients/" + id), "Checking a token"))
        .startsWith("curl -u 'urn%3A" + tenant.slug() + ":<the secret>'");
  }

  @Test
  void onlyAnAppWithASecretCanBeExcusedFromPkce() {
    String web = "/clients/" + id(connect("web", "https://a.example/callback"));
    String spa = "/clients/" + id(connect("spa", "https://a.example/"));

    send(open(admin, web + "/settings"), "require_pkce", null);
    Screen refused = send(open(admin, spa + "/settings"), "require_pkce", null);

    assertThat(ops.get(web).json()).containsEntry("require_pkce", false);
    assertThat(ops.get(spa).json()).containsEntry("require_pkce", true);
    assertThat(refused.html().select("#field-require_pkce-fault").text()).contains("public client");
  }

  @Test
  void theExamplesAndTheManualHaveTheConsolesClasses() throws IOException {
    Screen api = open(admin, "/clients/api");
    String decoder = block(api, "Spring Boot: AccessTokens.java");
    String page = "apps/verifying-tokens.md";

    assertThat(example("spring-boot-client/src/main/java/com/example/Pkce.java"))
        .isEqualTo(block(connect("spring_boot", "https://a.example"), "Spring Boot: Pkce.java"));
    assertThat(example("spring-boot-api/src/main/java/com/example/AccessTokens.java"))
        .isEqualTo(decoder);
    assertThat(decoder).endsWith(Manual.example(page, "class AccessTokens").strip());
    assertThat(
            block(api, "Spring Boot: application.yaml")
                .replace(node.issuer(), "http://localhost:8080"))
        .endsWith(Manual.example(page, "issuer-uri:").strip())
        .endsWith(example("spring-boot-api/src/main/resources/application.yaml"));
  }

  private Screen connect(String kind, String address) {
    return send(
        open(admin, "/clients/-/new"),
        "kind",
        kind,
        "client_name",
        "App",
        "redirect_uris",
        address);
  }

  private static String id(Screen ready) {
    return ready.html().expectFirst(".pairs code").text();
  }

  private static List<String> headings(Screen page) {
    return page.html().select(".block:has(pre) h2").eachText();
  }

  private static String block(Screen page, String heading) {
    return page.html().expectFirst(".block:has(h2:contains(" + heading + ")) pre").wholeText();
  }

  private static String example(String file) throws IOException {
    return Files.readString(Path.of("../examples", file)).strip();
  }
}
