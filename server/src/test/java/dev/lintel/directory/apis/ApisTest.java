package dev.lintel.directory.apis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Changes;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SelfRegistered;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On an installation of its own, since every self-registered client may use every API. */
class ApisTest {
  private static final String NOTES = "https://notes.example/mcp";
  private static final String MAIL = "https://mail.example";
  private static final String OF_THE_SETTING = "https://old.example/mcp";

  @AutoClose
  private static final Installation installation =
      new Installation()
          .with("LINTEL_CLIENT_REGISTRATION", "open")
          .with("LINTEL_CLIENT_REGISTRATION_TOKEN", Fixture.SECRET)
          .with("LINTEL_CLIENT_REGISTRATION_SCOPES", "openid email old:read")
          .with("LINTEL_CLIENT_REGISTRATION_AUDIENCE", OF_THE_SETTING);

  private static final Node node = installation.start();
  private static final Node otherNode = installation.start();
  private static final User user = node.user(Fixture.NORTH);

  private final Api ops = Api.admin(node);
  private final SelfRegistered client = SelfRegistered.at(node);

  @BeforeAll
  static void declare() {
    node.apply(
        """
        clients: [{client_id: inspector, client_secret: "${SECRET}", grant_types: [], introspect_any: true}]
        apis:
          - key: notes
            name: Notes <b>
            audience: https://notes.example/mcp
            scopes: [{name: "mcp:tools", description: Use the tools of Notes}, {name: "notes:read", description: "Read <i>notes</i>"}]
          - key: mail
            audience: https://mail.example
            scopes: [{name: "mcp:tools", description: Use the tools of Mail}, {name: "mail:send"}]
        """);
  }

  private String add(String key) {
    String audience = "https://" + key + ".example/mcp";
    ops.post(
            "/apis",
            "{'key': '%s', 'audience': '%s', 'scopes': [{'name': '%1$s:read'}, {'name': '%1$s:write'}]}",
            key,
            audience)
        .expect(201);
    return audience;
  }

  private static List<String> discovered(Node at) {
    return at.get("/.well-known/oauth-authorization-server").texts("/scopes_supported");
  }

  private static boolean isActive(Tokens tokens) {
    return node.app("inspector").isActive(tokens.access());
  }

  private static void assertFor(Tokens tokens, String audience, String scope) {
    assertThat(tokens.accessClaims()).containsEntry("aud", audience).containsEntry("scope", scope);
  }

  @Test
  void anApisScopeReleasesNoAttributeOfTheSameScope() {
    User kim = User.fresh();
    node.apply(
        "attributes: [{key: diary, scope: 'notes:read', sensitive: true}]\n"
            + kim.manifest("attributes: {diary: Dear diary}"));

    Tokens tokens = client.signIn(kim, "resource", NOTES, "scope", "openid notes:read");

    assertFor(tokens, NOTES, "openid notes:read");
    assertThat(node.app("shop").userInfo(tokens.access()).expect(200).body())
        .doesNotContain("diary");
  }

  @Test
  void aTokenHasOneApisAudienceAndNoneOfAnothersScopes() {
    Screen consent =
        client
            .open("resource", NOTES, "scope", "email old:read mcp:tools notes:read mail:send")
            .signIn(user);

    assertThat(consent.text())
        .contains("Use the tools of Notes", "Read <i>notes</i>", "Access to Notes <b>")
        .doesNotContain("Mail", "mail:send", "old:read");
    Tokens tokens = client.allow(consent, "resource", NOTES).tokens();
    assertFor(tokens, NOTES, "email mcp:tools notes:read");
    for (String other : List.of(MAIL, OF_THE_SETTING, node.issuer())) {
      Reply refusal = client.refresh(tokens, "resource", other);
      assertThat(refusal.error()).isEqualTo("invalid_target");
      assertThat(refusal.text("error_description")).contains(other);
    }
    assertThat(client.refresh(tokens, "scope", "mail:send").error()).isEqualTo("invalid_scope");
    assertFor(client.refresh(tokens, "scope", "notes:read").tokens(), NOTES, "notes:read");
    assertThat(client.open("resource", MAIL, "scope", "mcp:tools mail:send").signIn(user).text())
        .contains("Use the tools of Mail", "Use “mail:send”", "Access to mail");
  }

  @Test
  void theSettingsAudienceKeepsItsScopesAndLeadsToNoApi() {
    assertFor(
        client.signIn(user, "resource", OF_THE_SETTING, "scope", "old:read mcp:tools"),
        OF_THE_SETTING,
        "old:read");
    Tokens unnamed = client.signIn(user, "scope", "email old:read");

    assertFor(unnamed, OF_THE_SETTING, "email old:read");
    assertThat(client.refresh(unnamed, "resource", NOTES).error()).isEqualTo("invalid_target");
  }

  @Test
  void aRequestMayLeaveOutTheScopeOrTheResourceOrSpellItOtherwise() {
    assertFor(
        client.signIn(user, "resource", NOTES, "scope", null),
        NOTES,
        "openid email mcp:tools notes:read");
    assertFor(client.signIn(user, "scope", "notes:read"), NOTES, "notes:read");
    Screen consent =
        client.open("resource", "HTTPS://Mail.example/", "scope", "mcp:tools").signIn(user);
    assertFor(client.allow(consent, "resource", MAIL + "/").tokens(), MAIL, "mcp:tools");
  }

  @Test
  void aRequestThatCouldMeanSeveralApisOrNoneIsRefused() {
    assertThat(client.open("scope", "mcp:tools").text()).contains("invalid_target", NOTES, MAIL);
    assertThat(
            node.browser()
                .open(node.app(client.id()).url("resource", NOTES) + "&resource=" + MAIL)
                .text())
        .contains("A token is for one API");
    assertThat(client.open("resource", "https://notes.example/MCP").text())
        .contains("invalid_target", "https://notes.example/MCP");
  }

  @Test
  void aRegistrationsAnswerHasTheScopesOfApis() {
    Reply reply =
        SelfRegistered.register(
            node.browser(), node, SelfRegistered.METADATA + ", 'scope': 'email mcp:tools other'");

    assertThat(reply.text("scope")).isEqualTo("email mcp:tools");
    assertThat(ops.get("/clients/" + reply.text("client_id")).text("scope")).isEqualTo("email");
    assertThat(
            ops.get(
                    "/clients/%s/token-preview?scope=notes:read&user_id=%s"
                        .formatted(client.id(), client.signIn(user).userId()))
                .at("/access_token/aud")
                .asString())
        .isEqualTo(NOTES);
  }

  @Test
  void aNewApiServesEarlierClientsOnEveryNodeUntilItIsRemoved() {
    Tokens notes = client.signIn(user, "resource", NOTES, "scope", "notes:read");
    assertThat(discovered(otherNode)).contains("old:read", "mcp:tools").doesNotContain("late:read");

    String late = add("late");
    otherNode.application().service(Changes.class).poll();

    assertThat(discovered(otherNode)).contains("late:read").doesNotHaveDuplicates();
    Tokens tokens =
        new SelfRegistered(otherNode, client.id())
            .signIn(user, "resource", late, "scope", "late:read late:write");
    ops.patch("/apis/late", "{'scopes': [{'name': 'late:read'}]}").expect(200);
    tokens = client.refresh(tokens).tokens();
    assertFor(tokens, late, "late:read");
    Screen waiting = client.open("resource", late, "scope", "late:read").signIn(user);
    assertThat(isActive(tokens)).isTrue();

    ops.delete("/apis/late").expect(204);

    assertThat(isActive(tokens)).isFalse();
    assertThat(client.allow(waiting).error()).isEqualTo("invalid_target");
    assertThat(discovered(node)).doesNotContain("late:read");
    assertFor(client.refresh(notes).tokens(), NOTES, "notes:read");
    add("late");
    assertThat(client.refresh(tokens).error()).isEqualTo("invalid_grant");
    assertThat(ops.get("/audit-events?resource=late").each("action"))
        .containsExactlyInAnyOrder("api.created", "api.updated", "api.deleted", "api.created");
  }

  @Test
  void aTokenForTestsIsForTheApiOfItsScope() {
    String body =
        Api.json(
            "{'email': '%s', 'client_id': '%s', 'scope': 'notes:read'}", user.email(), client.id());

    assertFor(
        node.post("/dev/token", body, "Content-Type", "application/json").tokens(),
        NOTES,
        "notes:read");
  }

  @Test
  void aNewAudienceEndsTheGrantsForTheOld() {
    Tokens tokens = client.signIn(user, "resource", add("moving"), "scope", "moving:read");

    ops.patch("/apis/moving", "{'audience': 'https://moved.example'}").expect(200);

    assertThat(client.refresh(tokens).error()).isEqualTo("invalid_grant");
  }

  @Test
  void aMachineThatRegisteredWithTheTokenUsesAnApiUntilItIsRemoved() {
    Reply machine =
        SelfRegistered.register(
            node.browser().header("Authorization", "Bearer " + Fixture.SECRET),
            node,
            "'grant_types': ['client_credentials']");
    App app = node.app(machine.text("client_id"));
    String secret = machine.text("client_secret");
    String jobs = add("jobs");

    Tokens tokens = app.machineToken("client_secret", secret, "resource", jobs).tokens();

    assertFor(tokens, jobs, "jobs:read jobs:write");
    assertFor(app.machineToken("client_secret", secret).tokens(), OF_THE_SETTING, "old:read");
    assertThat(
            app.machineToken("client_secret", secret, "resource", jobs, "scope", "notes:read")
                .error())
        .isEqualTo("invalid_scope");
    assertThat(isActive(tokens)).isTrue();
    ops.delete("/apis/jobs").expect(204);
    assertThat(isActive(tokens)).isFalse();
  }

  @Test
  void aDeviceIsToldTheApiToo() {
    Reply codes =
        client.call(
            "/oauth2/device_authorization", Map.of("scope", "notes:read", "resource", NOTES));
    Screen page =
        node.browser()
            .open(codes.text("verification_uri"))
            .submit("user_code", codes.text("user_code"))
            .signIn(user);

    assertThat(page.text()).contains("Read <i>notes</i>", "Access to Notes <b>");
    page.choose("decision", "allow");
    assertFor(
        client
            .call(
                "/oauth2/token",
                Map.of(
                    "grant_type",
                    "urn:ietf:params:oauth:grant-type:device_code",
                    "device_code",
                    codes.text("device_code")))
            .tokens(),
        NOTES,
        "notes:read");
  }

  @Test
  void anOperatorsClientGainsNoApiAndMixesNoScopes() {
    String own = add("own");
    node.apply(
        """
        clients:
          - {client_id: both, client_secret: "${SECRET}", redirect_uris: "%s", grant_types: [authorization_code, refresh_token],
             scope: "own:read notes:read other", audience: ["%s", "%s"]}
        """
            .formatted(App.CALLBACK, own, NOTES));
    App both = node.app("both");

    assertThat(node.app("shop").open(node.browser(), "resource", NOTES).error())
        .isEqualTo("invalid_target");
    Tokens tokens = both.signIn(user, "resource", own, "scope", "own:read notes:read other");
    assertFor(tokens, own, "own:read other");
    ops.delete("/apis/own").expect(204);
    both.refresh(tokens.refresh()).expect(200);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'audience': 'notes'                                                              | 400 | whole URL
          'audience': 'https://x.example/#a'                                               | 400 | fragment
          'audience': 'x:/'                                                                | 400 | host
          'audience': 'ISSUER/'                                                            | 400 | own address
          'audience': 'https://NOTES.example/mcp/'                                         | 409 | the API notes
          'audience': 'https://x.example', 'scopes': [{'name': 'lintel:admin'}]            | 400 | lintel:admin
          'audience': 'https://x.example', 'scopes': [{'name': 'health.insurance'}]        | 400 | health.insurance
          'audience': 'https://x.example', 'scopes': [{'name': 'a lintel:admin'}]          | 400 | one scope
          'audience': 'https://x.example', 'scopes': [{'name': 'a'}, {'name': 'a'}]        | 400 | twice
          """)
  void aFaultyEntryIsRefused(String members, int status, String cause) {
    Reply reply =
        ops.post("/apis", "{'key': 'faulty', " + members.replace("ISSUER", node.issuer()) + "}");

    assertThat(reply.expect(status).text("detail")).contains(cause);
    ops.get("/apis/faulty").expect(404);
  }

  @Test
  void anAudienceAndAKeyHaveOneApi() {
    assertThat(
            Together.run(
                4,
                i ->
                    ops.post("/apis", "{'key': 'race-%s', 'audience': 'https://race.example'}", i)
                        .status()))
        .containsExactlyInAnyOrder(201, 409, 409, 409);
    ops.post("/apis", "{'key': 'notes', 'audience': 'https://x.example'}").expect(409);
    ops.patch("/apis/notes", "{'key': 'mail'}").expect(400);
  }

  @Test
  void aManifestKeepsWhatWasChangedElsewhere() {
    String entry =
        "apis: [{key: kept, name: %s, audience: 'https://kept.example', scopes: [{name: kept}]}]";
    node.apply(entry.formatted("Old"));
    ops.patch("/apis/kept", "{'scopes': [{'name': 'kept', 'description': 'Keep'}]}").expect(200);

    assertThat(node.apply(entry.formatted("New")).changed()).containsExactly("api kept");

    assertThat(ops.get("/apis/kept").body()).contains("New", "Keep");
  }
}
