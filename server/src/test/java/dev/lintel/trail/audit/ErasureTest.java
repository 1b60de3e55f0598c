package dev.lintel.trail.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** A membership changes its id when it is accepted, or its address is corrected. */
class ErasureTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation tenant = Organisation.create(node);

  private String trailAfterAnonymising(UUID id) {
    ops.delete("/users/" + id).expect(204);
    clock.advance(Duration.ofDays(31));
    node.application().service(AccountDeletions.class).anonymiseDue();
    Together.eventually(
        "it is done", () -> !tenant.trail(database, "membership.anonymised").isEmpty());
    clock.reset();
    return ops.get(tenant.route("/audit-events")).body();
  }

  private UUID admit(User user) {
    return UUID.fromString(
        ops.post(tenant.route("/members"), "{'email': '%s'}", user.email())
            .expect(201)
            .text("user_id"));
  }

  @Test
  void itReachesBackPastACorrectedAddress() {
    User user = node.user();
    String invitation =
        ops.post(
                tenant.route("/invitations"),
                "{'email': 'typo-%s', 'given_name': 'Nickname'}",
                user.email())
            .text("id");
    ops.patch(tenant.route("/invitations/" + invitation), "{'email': '%s'}", user.email())
        .expect(200);
    assertThat(ops.get(tenant.route("/audit-events")).body()).contains("Nickname", "typo-");

    assertThat(trailAfterAnonymising(admit(user))).doesNotContain("Nickname", user.email());
  }

  @Test
  void itSparesSomeoneWhoOnceHadTheSameAddress() {
    Organisation.Person first = tenant.person("member");
    String address = first.user().email();
    ops.delete(tenant.route("/members/" + first.id())).expect(204);
    ops.post(tenant.route("/invitations"), "{'email': '%s'}", address).expect(201);
    ops.patch("/users/" + first.id(), "{'email': 'moved-%s'}", address).expect(200);
    ops.post("/users", "{'email': '%s', 'email_verified': true}", address).expect(201);

    trailAfterAnonymising(admit(first.user()));
    assertThat(ops.get("/audit-events?user_id=" + first.id()).body()).contains("moved-" + address);
  }
}
