package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ImpersonationTest extends ServerTest {
  private final User agent = User.fresh();
  private final Tokens kim =
      shop.signIn(node.user(Fixture.NORTH_WITH_PROFILES), "profile", "parent");
  private Organisation.Person support;

  @BeforeEach
  void signInSupport() {
    node.apply(agent.manifest("platform_role: support, memberships: [" + Fixture.SOUTH + "]"));
    support = new Organisation(node, "south").signIn(agent);
  }

  private Reply start(String more) {
    return support
        .api()
        .post(
            "/impersonations",
            "{'user_id': '%s', 'reason': 'Ticket 12', 'profile': 'staff', " + more + "}",
            kim.userId());
  }

  private List<String> trail(Reply started) {
    return database.column(
        "select action || ': ' || ((details || coalesce(personal, '{}')) ->> 'reason') from audit_events where resource_type = 'impersonation' and resource_id = ? order by id",
        started.text("id"));
  }

  @Test
  void theTokenIsThePersonsSaysWhoActsAndOpensNothingOfLintelsOwn() {
    Reply started = start("'client_id': 'partner'").expect(201);
    String token = started.text("access_token");

    assertThat(started.json()).doesNotContainKeys("refresh_token", "id_token");
    assertThat(started.text("scope"))
        .contains("orders")
        .doesNotContain("lintel:", "offline_access");
    for (Map<String, Object> claims :
        List.of(
            Tokens.part(token, 1),
            otherNode.app("api").introspect(token).json(),
            shop.userInfo(token).json())) {
      assertThat(claims)
          .containsEntry("sub", kim.userId().toString())
          .containsEntry("act", Map.of("sub", support.id().toString()))
          .containsEntry("roles", List.of("member", "teacher"))
          .containsEntry("login_method", "impersonation");
    }
    new Api(node, token).get("/me").expect(401);
    assertThat(start("'client_id': 'office', 'scope': 'lintel:account'").outcome())
        .isEqualTo("400 invalid_scope");
    assertThat(database.count("consents where user_id = ?", kim.userId())).isZero();
  }

  @Test
  void itLastsThirtyMinutesAtMostAndItsEndIsRecorded() {
    node.apply(
        "clients: [{client_id: patient, client_secret: '${SECRET}', redirect_uris: '%s', access_token_ttl: 2h}]"
            .formatted(App.CALLBACK));
    start("'client_id': 'patient', 'duration': '31m'").expect(400);
    Reply started = start("'client_id': 'patient'");

    clock.advanceSeconds(1799);
    assertThat(node.app("patient").isActive(started.text("access_token"))).isTrue();
    clock.advanceSeconds(1);

    assertThat(node.app("patient").isActive(started.text("access_token"))).isFalse();
    Together.eventually("its end is recorded", () -> trail(started).size() == 2);
    assertThat(trail(started))
        .containsExactly(
            "impersonation.started: Ticket 12", "impersonation.ended: expired_or_revoked");
  }

  @Test
  void itCanBeEndedEarlyAndEndsWithTheStaffsRole() {
    Reply first = start("'client_id': 'shop'");
    String second = start("'client_id': 'shop'").text("access_token");

    support.api().delete("/impersonations/" + first.text("id")).expect(204);
    assertThat(Stream.of(first.text("access_token"), second, kim.access()).map(api::isActive))
        .containsExactly(false, true, true);
    assertThat(trail(first)).endsWith("impersonation.ended: stopped");

    Api.admin(node).patch("/users/" + support.id(), "{'platform_role': 'auditor'}").expect(200);
    assertThat(api.isActive(second)).isFalse();
  }

  @Test
  void signingTheStaffOutEndsItAndSupportCannotDoThatToStaff() {
    String token = start("'client_id': 'shop'").text("access_token");
    String revocation = "{'user_id': '%s', 'reason': 'Stolen'}".formatted(support.id());

    support.api().post("/revocations", revocation).expect(403);
    Api.admin(node).post("/revocations", revocation).expect(204);

    assertThat(api.isActive(token)).isFalse();
  }

  @Test
  void itNeedsAReasonAPlaceThatThePersonHasAndSomeoneWhoIsNoStaff() {
    support
        .api()
        .post(
            "/impersonations",
            "{'user_id': '%s', 'client_id': 'shop', 'profile': 'staff'}",
            kim.userId())
        .expect(400);
    support
        .api()
        .post(
            "/impersonations",
            "{'user_id': '%s', 'client_id': 'shop', 'reason': 'x'}",
            kim.userId())
        .expect(400);
    assertThat(start("'client_id': 'shop', 'tenant': 'south'").outcome())
        .isEqualTo("409 no_access");
    Api.admin(node)
        .post(
            "/impersonations",
            "{'user_id': '%s', 'client_id': 'shop', 'reason': 'x'}",
            support.id())
        .expect(403);

    Api.admin(node).patch("/users/" + kim.userId(), "{'status': 'disabled'}").expect(200);
    assertThat(start("'client_id': 'shop'").outcome()).isEqualTo("409 no_access");
    assertThat(database.count("impersonations where user_id = ?", kim.userId())).isZero();
  }
}
