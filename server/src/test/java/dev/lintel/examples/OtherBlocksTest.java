package dev.lintel.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.testing.App;
import dev.lintel.testing.Http;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The blocks that belong to no example: commands, variables, and the values for a mobile app. */
@Tag("peer")
@Tag("browser")
class OtherBlocksTest extends PastedTest {
  @Test
  void aServiceGetsATokenThatItsApiFindsActive() throws IOException {
    Connected api = connect("api", "");
    Connected service = connect("service", "");
    ops.patch("/clients/" + service.id(), "{'audience': ['%s']}", api.id()).expect(200);
    assertThat(service.block("Getting a token")).startsWith("curl ");

    String token = json(sh(service.block("Getting a token"))).path("access_token").asString();
    JsonNode checked = json(sh("TOKEN=" + token + "\n" + api.block("Checking a token")));

    assertThat(checked.path("active").asBoolean()).isTrue();
    assertThat(checked.path("sub").asString()).isEqualTo(service.id());
  }

  @Test
  void aShellReadsTheVariablesOfAWebApp() throws IOException {
    Connected client = connect("web", address + "/callback?from=lintel&who=it's");
    List<String> values =
        sh(client.block("Environment variables")
                + "\nprintf '%s\\n' \"$OIDC_ISSUER\" \"$OIDC_CLIENT_ID\" \"$OIDC_REDIRECT_URI\" \"$OIDC_SCOPE\" \"$OIDC_CLIENT_SECRET\"")
            .lines()
            .toList();

    assertThat(values.get(0)).isEqualTo(node.issuer());
    App app = node.app(values.get(1));
    Screen answer =
        app.open(browser, "redirect_uri", values.get(2), "scope", values.get(3)).signIn(person);
    assertThat(
            app.tokens(answer, "redirect_uri", values.get(2), "client_secret", values.get(4))
                .idClaims())
        .containsEntry("email", person.email());
  }

  /** AppAuth itself needs a phone, so this sends the requests in its place. */
  @Test
  void theValuesForAMobileAppLeadToTokens() throws IOException {
    JsonNode values =
        json(connect("mobile", "com.example.app:/callback").block("AppAuth for React Native"));
    App app = node.app(values.path("clientId").asString());
    String redirect = values.path("redirectUrl").asString();
    String scope =
        values
            .path("scopes")
            .valueStream()
            .map(JsonNode::asString)
            .collect(Collectors.joining(" "));

    assertThat(values.path("issuer").asString()).isEqualTo(node.issuer());
    String answer =
        app.open(browser, "redirect_uri", redirect, "scope", scope).signIn(person).destination();
    Map<String, String> form =
        Map.of(
            "grant_type",
            "authorization_code",
            "client_id",
            app.id(),
            "code",
            Http.query(answer).get("code"),
            "redirect_uri",
            redirect,
            "code_verifier",
            App.VERIFIER);
    Tokens tokens = node.post("/oauth2/token", Http.encode(form)).tokens();
    assertThat(tokens.idClaims()).containsEntry("name", "Kim Berg");
    assertThat(tokens.refresh()).isNotNull();
  }

  private static String sh(String script) throws IOException {
    Process shell =
        new ProcessBuilder("sh", "-c", script)
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    return new String(shell.getInputStream().readAllBytes(), UTF_8);
  }

  private static JsonNode json(String text) {
    return Json.MAPPER.readTree(text);
  }
}
