package dev.lintel.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.standins.Ports;
import dev.lintel.testing.Api;
import dev.lintel.testing.DocumentHost;
import dev.lintel.testing.Example;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SelfRegistered;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The official MCP SDK for TypeScript, as the server and as its client. */
@Tag("peer")
class McpServerTest {
  @AutoClose private static final DocumentHost host = new DocumentHost();

  @AutoClose
  private static final Installation installation =
      new Installation().with("LINTEL_CLIENT_REGISTRATION", "open");

  private static final Node node = installation.start();
  private static final User user = node.user(Fixture.NORTH);

  @AutoClose private static Example example;
  private static String notes;

  @BeforeAll
  static void start() throws IOException {
    example = Example.npm("mcp-server").with("ISSUER", node.issuer());
    notes = startServer();
    node.apply(
        Files.readString(example.folder.resolve("lintel.yaml"))
            .replace("http://localhost:3000/mcp", notes));
  }

  @BeforeEach
  void forgetTheClient() throws IOException {
    Files.deleteIfExists(registration());
    example.with("CLIENT_METADATA_URL", "");
  }

  private static Path registration() {
    return example.folder.resolve("registration.json");
  }

  private static String startServer() throws IOException {
    int port = Ports.next();
    String resource = "http://localhost:" + port + "/mcp";
    example.with("RESOURCE", resource).start(port, "npm", "start");
    return resource;
  }

  /** Runs the client, and returns the page that a person who follows its link gets to. */
  private static Screen connect(String resource) throws IOException {
    int port = Ports.next();
    example
        .with("RESOURCE", resource)
        .with("CALLBACK", "http://127.0.0.1:" + port + "/callback")
        .start(port, "node", "client.js");
    return node.browser().open(printed("Open "));
  }

  /** Returns what the server's tool then says of the caller. */
  private static JsonNode allow(Screen consent) {
    Http.send("GET", consent.choose("decision", "allow").destination(), null).expect(200);
    return Json.MAPPER.readTree(printed("whoami: "));
  }

  private static String printed(String start) {
    Together.eventually("the client prints " + start, () -> line(start).isPresent());
    return line(start).orElseThrow().substring(start.length());
  }

  private static Optional<String> line(String start) {
    try {
      assertThat(example.output()).doesNotContain("Error");
      return example.output().lines().filter(line -> line.startsWith(start)).findFirst();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Reply ping(String token) {
    return Http.send(
        "POST",
        notes,
        Api.json("{'jsonrpc': '2.0', 'id': 1, 'method': 'ping'}"),
        "Content-Type",
        "application/json",
        "Accept",
        "application/json, text/event-stream",
        "Authorization",
        "Bearer " + token);
  }

  @Test
  void aClientRegistersCallsAToolAndThenUsesAServerThatWasAddedLater() throws IOException {
    Screen consent = connect(notes).signIn(user);

    assertThat(Json.MAPPER.readTree(Files.readString(registration())).path("scope").asString())
        .isEqualTo("mcp:tools");
    assertThat(consent.text()).contains("Example assistant", "Use the tools of Notes as you");
    JsonNode first = allow(consent);
    assertThat(first.path("aud").asString()).isEqualTo(notes);
    assertThat(first.path("scope").asString()).isEqualTo("mcp:tools");
    assertThat(first.path("tenant").asString()).isEqualTo("north");

    String second = startServer();
    assertThat(connect(second).text()).contains("invalid_target", second);
    Api.admin(node)
        .post(
            "/apis",
            "{'key': 'second', 'audience': '%s', 'scopes': [{'name': 'mcp:tools'}]}",
            second)
        .expect(201);

    JsonNode later = allow(connect(second).signIn(user));
    assertThat(later.path("aud").asString()).isEqualTo(second);
    assertThat(later.path("client_id")).isEqualTo(first.path("client_id"));
  }

  @Test
  void aClientWithAMetadataDocumentNeedsNoRegistration() throws IOException {
    String id =
        host.publish(
            "/client.json",
            "'client_name': 'Published assistant', 'redirect_uris': ['http://127.0.0.1/callback']");
    example.with("CLIENT_METADATA_URL", id);

    Screen consent = connect(notes).signIn(user);

    assertThat(consent.text()).contains("Published assistant", "comes from localhost");
    assertThat(allow(consent).path("client_id").asString()).isEqualTo(id);
  }

  @Test
  void theServerTakesOnlyAnAccessTokenWithItsAudienceAndScope() {
    node.apply(
        "apis: [{key: other, audience: 'https://other.example', scopes: [{name: 'mcp:tools'}]}]");
    SelfRegistered client = SelfRegistered.at(node);
    Tokens tokens = client.signIn(user, "resource", notes, "scope", "openid mcp:tools");

    ping(tokens.access()).expect(200);
    ping(tokens.id()).expect(401);
    ping(client.refresh(tokens, "scope", "openid").tokens().access()).expect(403);
    ping(client.signIn(user, "resource", "https://other.example", "scope", "mcp:tools").access())
        .expect(401);
  }
}
