package dev.lintel.authn.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RevocationsTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final User user = node.user();
  private final Tokens laptop = shop.signIn(user, "scope", "openid offline_access");
  private final Tokens phone = shop.signIn(user);

  private void revoke(String target, Object id) {
    String reason = "Reported " + UUID.randomUUID();
    ops.on(otherNode)
        .post("/revocations", "{'%s': '%s', 'reason': '%s'}", target, id, reason)
        .expect(204);
    assertThat(
            database.column(
                "select actor_id from audit_events where action = 'token.revoked' and (details || coalesce(personal, '{}')) ->> 'reason' = ?",
                reason))
        .containsExactly("ops");
  }

  private List<Boolean> active() {
    return Stream.of(laptop.access(), laptop.refresh(), phone.access())
        .map(shop::isActive)
        .toList();
  }

  @Test
  void byTokenId() {
    revoke("token_id", laptop.accessClaims().get("jti"));

    assertThat(active()).containsExactly(false, true, true);
  }

  @Test
  void bySessionOfflineAccessIncluded() {
    assertThat(ops.get("/users/" + laptop.userId() + "/sessions").each("id"))
        .contains((String) laptop.accessClaims().get("sid"));

    revoke("session_id", laptop.accessClaims().get("sid"));

    assertThat(active()).containsExactly(false, false, true);
  }

  @Test
  void byUser() {
    revoke("user_id", laptop.userId());

    assertThat(active()).containsExactly(false, false, false);
  }

  @Test
  void byClientMachineTokensIncludedButNotThoseOfTheSameSecondAfter() {
    node.apply(
        "clients: [{client_id: leaky, client_secret: '${SECRET}', grant_types: [authorization_code, client_credentials], redirect_uris: '%s'}]"
            .formatted(App.CALLBACK));
    App leaky = node.app("leaky");
    List<String> tokens =
        List.of(leaky.signIn(user).access(), leaky.machineToken().tokens().access());

    revoke("client_id", "leaky");

    Together.eventually("this node knows", () -> tokens.stream().noneMatch(leaky::isActive));
    assertThat(leaky.isActive(leaky.machineToken().tokens().access())).isTrue();
    assertThat(active()).containsOnly(true);
  }

  @Test
  void itNeedsAReasonAndOneThingThatExists() {
    ops.post("/revocations", "{'user_id': '%s'}", laptop.userId()).expect(400);
    ops.post(
            "/revocations",
            "{'user_id': '%s', 'client_id': 'shop', 'reason': 'x'}",
            laptop.userId())
        .expect(400);
    ops.post("/revocations", "{'token_id': '%s', 'reason': 'x'}", laptop.refresh()).expect(400);
    ops.post("/revocations", "{'session_id': '%s', 'reason': 'x'}", UUID.randomUUID()).expect(404);

    assertThat(active()).containsOnly(true);
  }
}
