package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;

class MachineTokenTest extends ServerTest {
  private static final String GRANT = "grant_type=client_credentials";

  private final App machine = node.app("machine");

  @Test
  void aMachineGetsATokenForItself() {
    Reply reply = machine.machineToken();

    assertThat(reply.json()).containsOnlyKeys("access_token", "token_type", "expires_in", "scope");
    assertThat(reply.header("Set-Cookie")).isNull();
    assertThat(reply.tokens().accessClaims())
        .containsEntry("sub", "machine")
        .containsEntry("scope", "orders stock")
        .containsEntry("aud", List.of("api", "https://api.example"))
        .doesNotContainKeys("sid", "auth_time", "roles");
    assertThat(api.isActive(reply.tokens().access())).isTrue();
  }

  @Test
  void theScopeCanOnlyNarrow() {
    assertThat(machine.machineToken("scope", " stock ").text("scope")).isEqualTo("stock");
    assertThat(machine.machineToken("scope", "stock lintel:admin").error())
        .isEqualTo("invalid_scope");
    assertThat(machine.machineToken("scope", "openid").error()).isEqualTo("invalid_scope");
  }

  @Test
  void onlyRegisteredGrantsWork() {
    assertThat(shop.machineToken().error()).isEqualTo("unauthorized_client");
    assertThat(publicApp.machineToken().error()).isEqualTo("unauthorized_client");
    assertThat(machine.machineToken("grant_type", "password").error())
        .isEqualTo("unsupported_grant_type");
    assertThat(machine.machineToken("grant_type", null).error()).isEqualTo("invalid_request");
  }

  @Test
  void aSecretWorksEncodedOrAsCurlSendsIt() {
    String raw = Base64.getEncoder().encodeToString(("machine:" + Fixture.SECRET).getBytes(UTF_8));

    assertThat(node.post("/oauth2/token", GRANT, "Authorization", "Basic " + raw).error()).isNull();
    assertThat(machine.machineToken("client_secret", Fixture.SECRET).error()).isNull();
  }

  @Test
  void aWrongMissingOrForeignSecretIsRefusedAlike() {
    assertThat(
            List.of(
                node.post("/oauth2/token", GRANT, "Authorization", App.basic("machine", "wrong")),
                node.post(
                    "/oauth2/token", GRANT, "Authorization", App.basic("nobody", Fixture.SECRET)),
                node.post(
                    "/oauth2/token", GRANT, "Authorization", App.basic("public", Fixture.SECRET)),
                node.post("/oauth2/token", GRANT + "&client_id=machine"),
                node.post("/oauth2/token", GRANT + "&client_id=machine&client_secret="),
                node.post("/oauth2/token", GRANT)))
        .allSatisfy(
            reply -> {
              assertThat(reply.status()).isEqualTo(401);
              assertThat(reply.error()).isEqualTo("invalid_client");
              assertThat(reply.header("WWW-Authenticate")).startsWith("Basic");
            });
  }

  @Test // RFC 6749 2.3
  void credentialsComeOneWayAndNeverInTheAddress() {
    String basic = App.basic("machine", Fixture.SECRET);

    assertThat(
            List.of(
                node.post("/oauth2/token", GRANT + "&client_secret=x", "Authorization", basic),
                node.post("/oauth2/token", GRANT + "&client_id=ops", "Authorization", basic),
                node.post("/oauth2/token?client_id=machine&client_secret=x", GRANT),
                node.post("/oauth2/token", GRANT, "Authorization", "Basic !!!")))
        .extracting(Reply::error)
        .containsOnly("invalid_request");
  }

  @Test
  void aChangedClientReachesEveryNode() {
    String client = "clients: [{client_id: moving, grant_types: [client_credentials], %s}]";
    App there = otherNode.app("moving");
    assertThat(there.machineToken().error()).isEqualTo("invalid_client");

    node.apply(client.formatted("client_secret: '${SECRET}'"));
    String token = node.app("moving").machineToken().tokens().access();
    Together.eventually("it is known", () -> there.machineToken().status() == 200);

    node.apply(client.formatted("client_secret: '${SECRET}', status: disabled"));
    Together.eventually("it is refused", () -> there.machineToken().status() == 401);
    assertThat(otherNode.app("gateway").isActive(token)).isFalse();
  }

  @Test
  void aTenantsMachineStopsWithItsTenant() {
    node.apply(
        """
        tenants: [{slug: machines}]
        clients: [{client_id: robot, client_secret: "${SECRET}", grant_types: [client_credentials],
                   tenant: machines}]
        """);
    App robot = node.app("robot");
    Tokens tokens = robot.machineToken().tokens();
    assertThat(tokens.accessClaims()).containsEntry("tenant", "machines").containsKey("tenant_id");

    node.apply("tenants: [{slug: machines, status: suspended}]");

    assertThat(robot.machineToken().error()).isEqualTo("unauthorized_client");
    assertThat(robot.isActive(tokens.access())).isFalse();
  }

  @Test
  void whatLibrariesReallySendIsAccepted() {
    String secret = "100% of this secret %41 is sent as it is";
    node.apply(
        "clients: [{client_id: percent, grant_types: [client_credentials], client_secret: '"
            + secret
            + "'}]");
    String raw = Base64.getEncoder().encodeToString(("percent:" + secret).getBytes(UTF_8));

    assertThat(
            node.post("/oauth2/token?client-request-id=7", GRANT, "Authorization", "Basic " + raw)
                .error())
        .isNull();
    assertThat(
            node.post("/oauth2/revoke", "token=x", "Authorization", App.basic("public", ""))
                .status())
        .isEqualTo(200);
    assertThat(
            node.post("/oauth2/token", GRANT, "Authorization", App.basic("machine", "")).status())
        .isEqualTo(401);
  }
}
