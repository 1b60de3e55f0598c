package dev.lintel.provisioning.invitations;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.jobs.Jobs;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An invitation holds only while whoever made it could make it again. */
class InvitersTest extends ServerTest {
  private final Organisation tenant = Organisation.create(node);
  private final Api ops = Api.admin(node);

  private record Sent(User user, String route, String member, String link) {}

  private record Key(Api api, String route) {}

  private Sent invite(Api by, String role) {
    return invite(by, tenant, User.fresh(), role);
  }

  private static Sent invite(Api by, Organisation to, User user, String role) {
    return sent(
        to,
        user,
        by.post(to.route("/invitations"), "{'email': '%s', 'roles': ['%s']}", user.email(), role)
            .expect(201));
  }

  private static Sent sent(Organisation to, User user, Reply invitation) {
    return new Sent(
        user,
        to.route("/invitations/" + invitation.text("id")),
        to.route("/members/" + invitation.text("user_id")),
        mailbox.next(user.email()).link());
  }

  private Key key(Api by, String more) {
    Reply key =
        by.post(
                tenant.route("/api-keys"),
                "{'scopes': ['lintel:admin'], 'request_limit': 10000" + more + "}")
            .expect(201);
    return new Key(new Api(node, key.text("key")), tenant.route("/api-keys/" + key.text("id")));
  }

  private void assertOpen(Sent sent) {
    assertThat(ops.get(sent.route()).text("status")).isEqualTo("open");
    assertThat(browser.open(sent.link()).title()).startsWith("Join");
  }

  /** The link comes first: it must not wait for anything to tidy up. */
  private void assertVoid(Sent sent) {
    assertThat(otherNode.browser().open(sent.link()).title())
        .isEqualTo("This invitation no longer works");
    assertThat(ops.get(sent.route()).text("status")).isEqualTo("revoked");
    assertThat(ops.get(sent.member()).text("status")).isEqualTo("cancelled");
  }

  private String upload(Api by, String csv) {
    return tenant.route(
        "/imports/"
            + by.upload("POST", tenant.route("/imports"), csv.getBytes(UTF_8), "text/csv")
                .expect(202)
                .text("id"));
  }

  private Reply finished(String job) {
    Together.eventually("the import is done", () -> ops.get(job).text("status").equals("done"));
    return ops.get(job);
  }

  @Test
  void revokingAKeyRevokesItsOpenInvitationsAndNoOthers() {
    Key key = key(ops, "");
    Sent open = invite(key.api(), "admin");
    Sent accepted = invite(key.api(), "member");
    Sent others = invite(key(ops, "").api(), "admin");
    node.browser().open(accepted.link()).submit("decision", "allow", "password", "plinth jam 4242");
    Screen form = browser.open(open.link());

    ops.delete(key.route()).expect(204);

    assertThat(tenant.trail(database, "invitation.revoked")).hasSize(1);
    assertThat(form.submit("decision", "allow", "password", "plinth jam 4242").title())
        .isEqualTo("This invitation no longer works");
    assertVoid(open);
    assertOpen(others);
    assertThat(ops.get(accepted.route()).text("status")).isEqualTo("accepted");
    assertOpen(invite(ops, tenant, open.user(), "member"));
  }

  @Test
  void anExpiredKeysInvitationIsNotOfferedAndLendsNothingToTheNext() {
    Api key = key(ops, ", 'expires_at': '" + clock.instant().plusSeconds(60) + "'").api();
    Sent known = invite(key, tenant, node.user(), "admin");
    Sent again = invite(key, "admin");
    clock.advanceSeconds(60);

    assertThat(shop.open(browser).signIn(known.user()).result()).containsKey("code");
    assertThat(
            ops.post(tenant.route("/invitations"), "{'email': '%s'}", again.user().email())
                .expect(201)
                .json())
        .containsEntry("roles", List.of("member"));
    assertVoid(known);
  }

  @Test
  void whatNoOneLooksAtIsRevokedAllTheSame() {
    invite(key(ops, ", 'expires_at': '" + clock.instant().plusSeconds(60) + "'").api(), "admin");
    clock.advanceSeconds(60);
    node.application().service(Jobs.class).runNow(job -> job.name().equals("void invitations"));

    Together.eventually(
        "it is revoked", () -> !tenant.trail(database, "invitation.revoked").isEmpty());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          PATCH  | members | {'roles': ['member']}
          PATCH  | members | {'status': 'suspended'}
          DELETE | members |
          PATCH  | users   | {'status': 'disabled'}
          DELETE | users   |
          """)
  void whoeverLosesTheirRankLosesTheirInvitationsBelowToo(String method, String what, String body) {
    Organisation child = Organisation.create(node, ", 'parent': '%s'", tenant.slug());
    Organisation.Person admin = tenant.person("admin");
    Sent here = invite(admin.api(), "member");
    Sent below = invite(admin.api(), child, User.fresh(), "admin");
    assertOpen(below);

    String route = (what.equals("users") ? "/users/" : tenant.route("/members/")) + admin.id();
    assertThat(ops.send(method, route, body == null ? null : Api.json(body)).status())
        .isIn(200, 204);

    assertVoid(here);
    assertVoid(below);
  }

  @Test
  void anOwnerWhoBecomesAnAdminKeepsWhatAnAdminCouldMakeAndGetsNothingBack() {
    tenant.person("owner");
    Organisation.Person owner = tenant.person("owner");
    Sent asOwner = invite(owner.api(), "owner");
    Sent asAdmin = invite(owner.api(), "admin");

    ops.patch(tenant.route("/members/" + owner.id()), "{'roles': ['admin']}").expect(200);
    ops.patch(tenant.route("/members/" + owner.id()), "{'roles': ['owner']}").expect(200);

    assertVoid(asOwner);
    assertOpen(asAdmin);
  }

  @Test
  void aRankInAProfileCounts() {
    Organisation.Person person =
        tenant.signIn(
            node.user(
                "{tenant: %s, profiles: [{key: office, roles: [admin]}]}"
                    .formatted(tenant.slug())));
    Sent sent = invite(person.api(), "admin");
    assertOpen(sent);

    ops.patch(tenant.route("/members/" + person.id()), "{'profiles': []}").expect(200);

    assertVoid(sent);
  }

  @Test
  void aRankThatIsNoLongerInheritedDoesNot() {
    Organisation child = Organisation.create(node, ", 'parent': '%s'", tenant.slug());
    Sent byPerson = invite(tenant.person("admin").api(), child, User.fresh(), "member");
    Sent byKey = invite(key(ops, "").api(), child, User.fresh(), "member");
    assertOpen(byKey);

    ops.patch(tenant.route(), "{'inherited_roles': ['owner']}").expect(200);

    assertVoid(byPerson);
    assertVoid(byKey);
  }

  @Test
  void aPlatformAdminsInvitationEndsWithTheRole() {
    User user = User.fresh();
    node.apply(user.manifest("platform_role: admin"));
    var tokens = node.app("office").signIn(user, "scope", "openid lintel:admin");
    Sent sent = invite(new Api(node, tokens.access()), "owner");
    assertOpen(sent);

    ops.patch("/users/" + tokens.userId(), "{'platform_role': 'support'}").expect(200);

    assertVoid(sent);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          PATCH  | {'roles': ['member']}
          PATCH  | {'status': 'disabled'}
          PATCH  | {'scope': 'orders'}
          DELETE |
          """)
  void soDoesAMachines(String method, String body) {
    String id = "machine-" + UUID.randomUUID();
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', grant_types: [client_credentials], scope: 'lintel:admin', tenant: %s, roles: [admin]}]"
            .formatted(id, tenant.slug()));
    Sent sent = invite(new Api(node, node.app(id).machineToken().tokens().access()), "admin");
    assertOpen(sent);

    assertThat(ops.send(method, "/clients/" + id, body == null ? null : Api.json(body)).status())
        .isIn(200, 204);

    assertVoid(sent);
  }

  @Test
  void aKeyWhoseCreatorIsGoneMakesMembersButNoAdmins() {
    Organisation.Person creator = tenant.person("admin");
    Api key = key(creator.api(), "").api();
    Sent asAdmin = invite(key, "admin");
    Sent asMember = invite(key, "member");

    ops.delete(tenant.route("/members/" + creator.id())).expect(204);

    assertVoid(asAdmin);
    assertOpen(asMember);
    assertOpen(invite(key, "member"));
    assertThat(
            key.post(
                    tenant.route("/invitations"),
                    "{'email': '%s', 'roles': ['admin']}",
                    creator.user().email())
                .expect(403)
                .text("detail"))
        .contains("new key");
    key.patch(asMember.member(), "{'roles': ['admin']}").expect(403);
    key.patch(tenant.route("/members/" + tenant.person("member").id()), "{'roles': ['admin']}")
        .expect(403);
    String csv = "email,roles\n%s,admin\n%s,member";
    assertThat(
            finished(upload(key, csv.formatted(User.fresh().email(), User.fresh().email()))).body())
        .contains("\"created\":1", "\"failed\":1", "new key");
  }

  @Test
  void whoeverLastSentItOrChangedItsRolesAnswersForIt() {
    Key key = key(ops, "");
    Sent raised = invite(ops, "member");
    Sent withProfile = invite(ops, "member");
    Sent typo = invite(ops, "admin");
    Sent noted = invite(key.api(), "admin");
    Sent taken = invite(key.api(), "admin");
    User other = User.fresh();
    clock.advanceSeconds(300);

    key.api().patch(raised.member(), "{'roles': ['admin']}").expect(200);
    key.api()
        .patch(withProfile.member(), "{'profiles': [{'key': 'p', 'roles': ['admin']}]}")
        .expect(200);
    Sent corrected =
        sent(tenant, other, key.api().patch(typo.route(), "{'email': '%s'}", other.email()));
    ops.patch(noted.member(), "{'attributes': {'room': 7}}").expect(200);
    Sent resent = sent(tenant, taken.user(), ops.post(taken.route() + "/resend", "{}"));
    ops.delete(key.route()).expect(204);

    List.of(raised, withProfile, corrected, noted).forEach(this::assertVoid);
    assertOpen(resent);
  }

  @Test
  void importedPeopleGoWithTheKeyAndTheFileCanBeSentAgain() {
    Key key = key(ops, "");
    User known = node.user();
    String csv = "email,roles\n" + known.email() + ",admin";
    finished(upload(key.api(), csv));

    ops.delete(key.route()).expect(204);

    assertThat(shop.open(browser).signIn(known).result()).containsKey("code");
    assertThat(ops.get(tenant.route("/members")).each("email")).isEmpty();
    finished(upload(ops, csv));
    assertThat(shop.open(node.browser()).signIn(known).title()).startsWith("Join");
  }

  @Test
  void anImportThatWaitsDoesNotOutliveItsKey() {
    Key key = key(ops, "");
    byte[] csv = ("email\n" + User.fresh().email()).getBytes(UTF_8);
    String id =
        key.api().upload("POST", tenant.route("/imports?dry_run=true"), csv, "text/csv").text("id");
    String job = tenant.route("/imports/" + id);
    finished(job);
    ops.delete(key.route()).expect(204);

    // As if the key had confirmed it just before, and no node had got to it.
    database.update(
        "update imports set dry_run = false, status = 'queued', counts = '{}', last_row = 0 where id = ?::uuid",
        id);

    assertThat(finished(job).body()).contains("\"failed\":1", "no longer");
    assertThat(ops.get(tenant.route("/members")).each("email")).isEmpty();
  }

  @Test
  void anInvitationSentWhileItsKeyIsRevokedDoesNotSlipThrough() {
    Key key = key(ops, "");
    invite(key.api(), "admin");

    Together.run(
        5,
        i ->
            i == 0
                ? ops.on(otherNode).delete(key.route())
                : key.api()
                    .post(tenant.route("/invitations"), "{'email': '%s'}", User.fresh().email()));

    assertThat(ops.get(tenant.route("/invitations")).each("status")).containsOnly("revoked");
  }

  @Test
  void aSuspendedTenantGetsItsInvitationsBack() {
    Sent sent = invite(tenant.person("admin").api(), "admin");

    ops.patch(tenant.route(), "{'status': 'suspended'}").expect(200);
    ops.get(tenant.route("/invitations")).expect(200);
    ops.patch(tenant.route(), "{'status': 'active'}").expect(200);

    assertOpen(sent);
  }

  @Test
  void oneThatWasStoredWithoutItsInviterGoesOnWorking() {
    Key key = key(ops, "");
    Sent sent = invite(key.api(), "admin");
    database.update(
        "delete from membership_inviters where user_id in (select user_id from memberships where email = ?)",
        sent.user().email());

    ops.delete(key.route()).expect(204);

    assertOpen(sent);
    assertThat(
            browser
                .open(sent.link())
                .submit("decision", "allow", "password", "plinth jam 4242")
                .title())
        .startsWith("You have joined");
  }
}
