package dev.lintel.provisioning.activation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

/** What a code does for someone whom its tenant knows already. */
class CodesAndMembershipsTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Api admin = Api.admin(node);

  private Api own(User user) {
    return new Api(node, shop.signIn(user, "scope", "openid lintel:account").access());
  }

  private Reply redeem(Api person) {
    String code =
        Api.admin(node)
            .post(tenant.route("/access-codes"), "{'plan': 'basic'}")
            .each("code")
            .get(0);
    return person.post("/me/activation", "{'code': '%s'}", code);
  }

  private String invite(User user) {
    return tenant.route(
        "/invitations/"
            + admin
                .post(
                    tenant.route("/invitations"),
                    "{'email': '%s', 'roles': ['admin', 'teacher'], 'profile': {'key': 'staff'}}",
                    user.email())
                .expect(201)
                .text("id"));
  }

  private Reply member(User user) {
    return Api.admin(node)
        .get(
            tenant.route(
                "/members/"
                    + Api.admin(node).get("/users?email=" + user.email()).each("id").get(0)))
        .expect(200);
  }

  @Test
  void aCodeAcceptsTheOpenInvitationWithItsRoles() {
    User user = node.user();
    Api own = own(user);
    String invitation = invite(user);

    redeem(own).expect(200);

    assertThat(admin.get(invitation).text("status")).isEqualTo("accepted");
    assertThat(member(user).json())
        .containsEntry("status", "active")
        .containsEntry("roles", List.of("admin", "teacher"));
    assertThat(member(user).body()).contains("staff");
  }

  @Test
  void anImportedPersonKeepsTheirRoles() {
    User user = node.user();
    Api own = own(user);
    byte[] csv = ("email,roles\n" + user.email() + ",teacher").getBytes(UTF_8);
    admin.upload("POST", tenant.route("/imports"), csv, "text/csv").expect(202);
    Together.eventually(
        "they are imported", () -> !admin.get(tenant.route("/members")).each("email").isEmpty());

    redeem(own).expect(200);

    assertThat(member(user).json()).containsEntry("roles", List.of("teacher"));
  }

  @Test
  void anAddressThatIsNotProvedLeavesTheInvitationOpenForItsLink() {
    User user = User.fresh();
    node.apply(user.manifest("").replace("email_verified: true", "email_verified: false"));
    String invitation = invite(user);
    admin
        .post(
            tenant.route("/assignments"),
            "{'user_id': '%s', 'role': 'guardian', 'profile': 'staff'}",
            admin.get(invitation).text("user_id"))
        .expect(201);

    redeem(own(user)).expect(200);
    assertThat(admin.get(invitation).text("status")).isEqualTo("open");
    assertThat(member(user).json()).containsEntry("roles", List.of("member"));

    shop.open(browser).signIn(user);
    browser.open(mailbox.next(user.email()).link()).choose("decision", "allow");
    assertThat(admin.get(invitation).text("status")).isEqualTo("accepted");
    assertThat(admin.get(tenant.route("/members")).each("status")).containsExactly("active");
    assertThat(shop.signIn(user).accessClaims())
        .containsEntry("roles", List.of("member", "admin", "teacher", "guardian"))
        .containsKey("uci");
  }

  @Test
  void theSignInPageTellsARemovedMember() {
    node.apply(
        "clients: [{client_id: therapy, client_secret: '${SECRET}', redirect_uris: '%s', require_activation: true}]"
            .formatted(App.CALLBACK));
    User user = node.user();
    redeem(own(user)).expect(200);
    admin.delete(tenant.route("/members/" + member(user).text("user_id"))).expect(204);
    String code =
        admin.post(tenant.route("/access-codes"), "{'plan': 'basic'}").each("code").get(0);
    assertThat(node.app("therapy").open(browser).signIn(user).submit("code", code).alert())
        .contains("new invitation");
  }

  @Test
  void anExpiredInvitationGivesNothing() {
    User user = node.user();
    String pending = admin.get(invite(user)).text("user_id");
    admin
        .post(tenant.route("/assignments"), "{'user_id': '%s', 'role': 'guardian'}", pending)
        .expect(201);
    clock.advance(Duration.ofDays(7));

    redeem(own(user)).expect(200);

    assertThat(shop.signIn(user).accessClaims()).containsEntry("roles", List.of("member"));
  }

  @Test
  void onlyAnInvitationBringsARemovedMemberBack() {
    User user = node.user();
    Api own = own(user);
    redeem(own).expect(200);
    admin.delete(tenant.route("/members/" + member(user).text("user_id"))).expect(204);

    assertThat(redeem(own).outcome()).isEqualTo("403 membership_removed");
    assertThat(admin.get(tenant.route("/access-codes?status=unused")).each("id")).hasSize(1);
    admin.delete(invite(user)).expect(204);
    assertThat(redeem(own).outcome()).isEqualTo("403 membership_removed");

    invite(user);
    redeem(own).expect(200);
  }

  @Test
  void anInvitationFromBeforeTheRemovalDoesNot() {
    User user = User.fresh();
    node.apply(user.manifest("").replace("email_verified: true", "email_verified: false"));
    String invitation = invite(user);
    redeem(own(user)).expect(200);

    admin.delete(tenant.route("/members/" + member(user).text("user_id"))).expect(204);

    assertThat(admin.get(invitation).text("status")).isEqualTo("revoked");
  }

  @Test
  void aRemovalIsNotForgottenWhenTheNewInvitationGoesToSomeoneElse() {
    User user = node.user();
    Api own = own(user);
    redeem(own).expect(200);
    admin.delete(tenant.route("/members/" + member(user).text("user_id"))).expect(204);

    admin.patch(invite(user), "{'email': '%s'}", User.fresh().email()).expect(200);

    assertThat(redeem(own).outcome()).isEqualTo("403 membership_removed");
  }

  @Test
  void theMigrationLearnsFromTheTrailWhoLeft() throws IOException {
    User left = node.user();
    User removed = node.user();
    for (User user : List.of(left, removed)) {
      redeem(own(user)).expect(200);
      own(user).delete("/me/tenants/" + tenant.slug()).expect(204);
    }
    redeem(own(removed)).expect(200);
    admin.delete(tenant.route("/members/" + member(removed).text("user_id"))).expect(204);
    database.update(
        "delete from memberships_left_freely where user_id in (select user_id from memberships where email = ?)",
        left.email());
    String sql = new ClassPathResource("lintel/db/activation.sql").getContentAsString(UTF_8);
    int start = sql.indexOf("do $$", sql.indexOf("lintel:activation-3"));

    database.as("owner").sql(sql.substring(start, sql.indexOf("$$;", start) + 2)).update();

    redeem(own(left)).expect(200);
    assertThat(redeem(own(removed)).outcome()).isEqualTo("403 membership_removed");
  }

  @Test
  void aCodeDoesNotUndoAReset() {
    User user = node.user();
    Api own = own(user);
    String invitation = invite(user);
    shop.open(browser).signIn(user).choose("decision", "allow");
    admin.post(invitation + "/reset", "{}").expect(200);

    assertThat(redeem(own).outcome()).isEqualTo("403 membership_removed");
  }

  @Test
  void whoeverLeftComesBackUnlessTheyLeftASuspensionBehind() {
    User user = node.user();
    Api own = own(user);
    redeem(own).expect(200);
    own.delete("/me/tenants/" + tenant.slug()).expect(204);
    redeem(own).expect(200);

    admin
        .patch(tenant.route("/members/" + member(user).text("user_id")), "{'status': 'suspended'}")
        .expect(200);
    own.delete("/me/tenants/" + tenant.slug()).expect(204);

    assertThat(redeem(own).outcome()).isEqualTo("403 membership_removed");
  }
}
