package dev.lintel.protocol.clientregistration;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.client.ClientDeleteRequest;
import com.nimbusds.oauth2.sdk.client.ClientInformation;
import com.nimbusds.oauth2.sdk.client.ClientMetadata;
import com.nimbusds.oauth2.sdk.client.ClientReadRequest;
import com.nimbusds.oauth2.sdk.client.ClientRegistrationRequest;
import com.nimbusds.oauth2.sdk.client.ClientRegistrationResponse;
import com.nimbusds.oauth2.sdk.client.ClientUpdateRequest;
import com.nimbusds.oauth2.sdk.id.SoftwareID;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SelfRegistered;
import dev.lintel.testing.ServerTest;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegistrationTest extends ServerTest {
  private static final URI ENDPOINT = URI.create(node.issuer() + "/oauth2/register");
  private static final String MCP = "https://mcp.example/mcp";
  private static final String GOOD = "'redirect_uris': ['https://client.example/callback']";

  private final Api ops = Api.admin(node);

  /** From the browser's own address. */
  private Reply register(String members) {
    return SelfRegistered.register(browser, node, members);
  }

  private static ClientInformation information(Reply reply) throws Exception {
    return ClientRegistrationResponse.parse(Relying.response(reply))
        .toSuccessResponse()
        .getClientInformation();
  }

  private static Reply read(ClientInformation client, BearerAccessToken token) {
    return Relying.send(
        otherNode, new ClientReadRequest(client.getRegistrationURI(), token).toHTTPRequest());
  }

  private static Reply update(ClientInformation client, ClientMetadata metadata) {
    return Relying.send(
        node,
        new ClientUpdateRequest(
                client.getRegistrationURI(),
                client.getID(),
                client.getRegistrationAccessToken(),
                metadata,
                client.getSecret())
            .toHTTPRequest());
  }

  @Test
  void anMcpClientRegistersItselfAndGetsATokenForOneServerAfterConsent() throws Exception {
    ClientMetadata wanted = new ClientMetadata();
    wanted.setName("Assistant");
    wanted.setRedirectionURI(Relying.CALLBACK);
    wanted.setTokenEndpointAuthMethod(ClientAuthenticationMethod.NONE);
    wanted.setGrantTypes(Set.of(GrantType.AUTHORIZATION_CODE, GrantType.REFRESH_TOKEN));
    wanted.setScope(Scope.parse("email unheard-of"));
    wanted.setSoftwareID(new SoftwareID("ignored"));
    wanted.setCustomField("require_consent", false);
    wanted.setCustomField("client_id", "shop");
    wanted.setCustomField("audience", List.of("api"));
    ClientInformation client =
        information(
            Relying.send(
                    node, new ClientRegistrationRequest(ENDPOINT, wanted, null).toHTTPRequest())
                .expect(201));
    String id = client.getID().getValue();
    assertThat(client.getSecret()).isNull();
    assertThat(client.getMetadata().getScope()).hasToString("email");

    Screen consent =
        node.app(id)
            .open(browser, "scope", "email", "resource", MCP)
            .signIn(node.user(Fixture.NORTH));
    assertThat(consent.text())
        .contains("Allow Assistant access?", "has registered itself", "client.example");
    String form =
        Http.encode(
            Map.of(
                "grant_type",
                "authorization_code",
                "client_id",
                id,
                "redirect_uri",
                App.CALLBACK,
                "code_verifier",
                App.VERIFIER,
                "resource",
                MCP,
                "code",
                consent.choose("decision", "allow").result().get("code")));
    assertThat(otherNode.post("/oauth2/token", form).tokens().accessClaims())
        .containsEntry("aud", MCP)
        .containsEntry("tenant", "north");
    assertThat(node.app(id).open(browser, "scope", "email", "resource", "api").text())
        .as("no one is sent to it for a mistake")
        .contains("invalid_target");
    assertThat(node.app(id).open(node.browser(), "scope", "email", "prompt", "none").text())
        .contains("login_required");
    assertThat(node.app(id).open(browser, "scope", "email").choose("decision", "deny").error())
        .as("it is asked each time")
        .isEqualTo("access_denied");
  }

  @Test
  void withItsTokenAClientReadsReplacesAndDeletesItselfAndNoOther() throws Exception {
    ClientInformation client =
        information(
            register(GOOD + ", 'client_name': 'Old', 'client_uri': 'https://old.example'")
                .expect(201));
    ClientInformation other = information(register(GOOD));
    ops.patch("/clients/" + client.getID(), "{'request_limit': 50}").expect(200);
    read(client, other.getRegistrationAccessToken()).expect(401);
    read(client, new BearerAccessToken(Fixture.SECRET)).expect(401);
    node.get(
            "/oauth2/register/shop",
            "Authorization",
            "Bearer " + client.getRegistrationAccessToken())
        .expect(401);

    ClientMetadata metadata =
        information(read(client, client.getRegistrationAccessToken())).getMetadata();
    metadata.setName("New");
    metadata.setURI(null);
    metadata.setCustomField("require_consent", false);
    update(client, metadata).expect(200);
    assertThat(ops.get("/clients/" + client.getID()).json())
        .containsEntry("client_name", "New")
        .containsEntry("request_limit", 50)
        .containsEntry("require_consent", true)
        .doesNotContainKey("client_uri");
    node.post(
            "/oauth2/introspect",
            "token=x",
            "Authorization",
            App.basic(client.getID().getValue(), client.getSecret().getValue()))
        .expect(200);
    metadata.setCustomField("platform_role", "admin");
    assertThat(update(client, metadata).error()).isEqualTo("invalid_client_metadata");

    Relying.send(
            node,
            new ClientDeleteRequest(
                    client.getRegistrationURI(), client.getRegistrationAccessToken())
                .toHTTPRequest())
        .expect(204);
    read(client, client.getRegistrationAccessToken()).expect(401);
    ops.patch("/clients/" + other.getID(), "{'self_registered': false}").expect(200);
    read(other, other.getRegistrationAccessToken()).expect(401);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'roles': ['teacher']",
        "'platform_role': 'admin'",
        "'introspect_any': true",
        "'scope': 'openid lintel:admin'",
        "'scope': ['lintel:account']",
        "'grant_types': ['client_credentials']",
        "'grant_types': ['urn:ietf:params:oauth:grant-type:token-exchange']",
        "'response_types': ['token']",
        "'jwks_uri': 'https://10.0.0.1/keys'",
        "'backchannel_logout_uri': 'https://192.168.0.1/'",
        "'token_endpoint_auth_method': 'self_signed_tls_client_auth', 'jwks_uri': 'https://client.example/keys'",
        "'client_name': 'a', 'client_name': 'b'"
      })
  void aClientGivesItselfNoRights(String member) {
    assertThat(register(GOOD + ", " + member).error()).isEqualTo("invalid_client_metadata");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'client_name': 'None'",
        "'redirect_uris': ['http://client.example/']",
        "'redirect_uris': ['javascript://x/%%0aalert(1)']",
        "'redirect_uris': ['https://*.example/']"
      })
  void itNeedsASafeAddress(String member) {
    assertThat(register(member).error()).isEqualTo("invalid_redirect_uri");
  }

  @Test
  void whatAClientListsByHabitIsLeftOut() {
    String everyGrant =
        String.join(
            "', '", node.get("/.well-known/openid-configuration").texts("/grant_types_supported"));

    Reply reply =
        register(
                "'redirect_uris': ['cursor://anysphere.cursor-mcp/oauth/callback', 'http://localhost:8787/callback'],"
                    + " 'grant_types': ['implicit', '"
                    + everyGrant
                    + "'], 'response_types': ['code', 'token'],"
                    + " 'token_endpoint_auth_method': 'none', 'client_uri': 'http://intranet:5678', 'jwks_uri': null, 'scope': 'openid,email'")
            .expect(201);

    assertThat(reply.texts("/grant_types"))
        .containsExactly(
            "authorization_code", "refresh_token", "urn:ietf:params:oauth:grant-type:device_code");
    assertThat(reply.texts("/response_types")).containsExactly("code");
    assertThat(reply.json()).containsEntry("scope", "openid email").doesNotContainKey("client_uri");
    assertThat(ops.get("/clients/" + reply.text("client_id")).texts("/grant_types"))
        .isEqualTo(reply.texts("/grant_types"));
    assertThat(
            SelfRegistered.register(
                    node.browser().header("Authorization", "Bearer " + Fixture.SECRET),
                    node,
                    "'grant_types': ['client_credentials', 'refresh_token'], 'response_types': ['token']")
                .texts("/grant_types"))
        .containsExactly("client_credentials");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'redirect_uris': ['https://good.example/', 'http://bad.example/'] | http://bad.example/
          GOOD, 'grant_types': ['password', 'refresh_token']                | password, refresh_token
          GOOD, 'response_types': ['id_token']                              | id_token
          GOOD, 'token_endpoint_auth_method': 'client_secret_jwt'           | client_secret_jwt
          GOOD, 'id_token_signed_response_alg': 'HS256'                     | HS256
          GOOD, 'application_type': 'desktop'                               | desktop
          GOOD, 'scope': 'openid lintel:admin'                              | lintel:admin
          GOOD, 'frontchannel_logout_uri': 'https://other.example/'         | https://other.example/
          """)
  void aRefusalNamesTheValueAtFault(String members, String value) {
    assertThat(register(members.replace("GOOD", GOOD)).expect(400).text("error_description"))
        .endsWith("It has: " + value);
  }

  @Test
  void theInitialTokenAllowsAMachineAndSparesConsent() {
    String body = Api.json("{'grant_types': ['client_credentials']}");
    node.post(
            "/oauth2/register",
            body,
            "Content-Type",
            "application/json",
            "Authorization",
            "Bearer wrong")
        .expect(401);
    Reply machine =
        node.post(
                "/oauth2/register",
                body,
                "Content-Type",
                "application/json",
                "Authorization",
                "Bearer " + Fixture.SECRET)
            .expect(201);

    assertThat(
            node.app(machine.text("client_id"))
                .machineToken("client_secret", machine.text("client_secret"))
                .tokens()
                .accessClaims())
        .containsEntry("aud", MCP)
        .doesNotContainKeys("roles", "scope");
    assertThat(ops.get("/clients/" + machine.text("client_id")).json())
        .containsEntry("require_consent", false);
  }

  @Test
  void anAddressRegistersTwentyAnHourAndThoseThatNoOneUsesGoAfterADay() {
    List<Reply> replies = Stream.generate(() -> register(GOOD)).limit(21).toList();
    assertThat(replies).extracting(Reply::status).containsOnlyOnce(429).endsWith(201, 429);
    assertThat(register("'client_name': '" + "x".repeat(33_000) + "'").status()).isEqualTo(413);
    String used = replies.get(0).text("client_id");
    node.app(used).open(node.browser()).signIn(node.user()).choose("decision", "allow");

    clock.advance(Duration.ofHours(25));
    node.application().service(Registrations.class).removeUnused();
    Api.admin(node).get("/clients/" + used).expect(200);
    Api.admin(node).get("/clients/" + replies.get(1).text("client_id")).expect(404);
  }
}
