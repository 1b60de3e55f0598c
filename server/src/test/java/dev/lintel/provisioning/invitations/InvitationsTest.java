package dev.lintel.provisioning.invitations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class InvitationsTest extends ServerTest {
  private static final String OVER = "This invitation no longer works";
  private static final String PASSWORD = "plinth marmalade 42";

  private final Organisation tenant = Organisation.create(node, ", 'name': 'Plum School'");
  private final Api owner = tenant.person("owner").api();
  private final User guest = new User(User.fresh().username(), PASSWORD);

  /** Returns the invitation's route. */
  private String invite(User user, String more) {
    return tenant.route(
        "/invitations/"
            + owner
                .post(tenant.route("/invitations"), "{'email': '%s'" + more + "}", user.email())
                .expect(201)
                .text("id"));
  }

  private String link(User user) {
    return mailbox.next(user.email()).link();
  }

  private Screen join(String link) {
    return browser.open(link).submit("decision", "allow", "password", PASSWORD);
  }

  private Reply member(User user) {
    return owner.get(tenant.route("/members?email=" + user.email()));
  }

  @Test
  void aNewPersonSetsTheirOwnPasswordAndLandsInTheAppWithRolesAndProfile() {
    String invitation =
        invite(
            guest,
            ", 'given_name': 'Kimberly', 'roles': ['viewer'], 'profile': {'key': 'staff', 'roles': ['teacher']}, 'client_id': 'blog'");
    String link = link(guest);
    node.browser().exchange("HEAD", link, null);
    Screen page = browser.via(node, otherNode).open(link);
    assertThat(page.html().expectFirst("#given_name").val()).isEqualTo("Kimberly");

    Screen weak = page.submit("decision", "allow", "given_name", "Kim", "password", "password123");
    assertThat(weak.alert()).contains("too common");
    assertThat(weak.html().expectFirst("#given_name").val()).isEqualTo("Kim");
    assertThat(
            weak.submit("decision", "allow", "given_name", "Kim", "password", PASSWORD).location())
        .isEqualTo("https://client.example/start");

    Tokens tokens = blog.tokens(blog.open(browser, "scope", "openid email"));
    assertThat(blog.userInfo(tokens.access()).json())
        .containsEntry("email_verified", true)
        .containsEntry("active_profile", "staff")
        .containsEntry("roles", List.of("viewer", "teacher"));
    assertThat(member(guest).each("user_id")).containsExactly(tokens.userId().toString());
    assertThat(member(guest).each("given_name")).containsExactly("Kim");
    assertThat(owner.get(invitation).text("status")).isEqualTo("accepted");
    assertThat(database.dump()).doesNotContain(link.split("=")[1]);
    assertThat(link.split("=")[1]).hasSize(43);
  }

  @Test
  void aUsedLinkSignsNoOneInAndSetsNoPassword() {
    invite(guest, "");
    String link = link(guest);
    Browser thief = node.browser();
    Screen form = thief.open(link);
    join(link);

    assertThat(form.submit("decision", "allow", "password", "another marmalade 43").title())
        .isEqualTo("You have joined Plum School");
    assertThat(shop.open(thief, "prompt", "none").error()).isEqualTo("login_required");
    assertThat(shop.signIn(guest).accessClaims()).containsEntry("tenant", tenant.slug());
  }

  @Test
  void acceptingTwiceAtOnceMakesOneAccountAndOneActivation() {
    invite(guest, "");
    String link = link(guest);
    List<Screen> forms = List.of(browser.open(link), otherNode.browser().open(link));

    assertThat(
            Together.run(
                2, i -> forms.get(i).submit("decision", "allow", "password", PASSWORD).title()))
        .containsOnly("You have joined Plum School");

    assertThat(tenant.trail(database, "membership.activated"))
        .as("the owner's and this one")
        .hasSize(2);
    assertThat(
            database.count(
                "sessions s join users u on u.id = user_id where email = ?", guest.email()))
        .isEqualTo(1);
  }

  @Test
  void someoneWithAnAccountSignsInAndNoOneElseCanAcceptForThem() {
    User known = node.user(Fixture.NORTH);
    invite(known, "");
    shop.open(browser).signIn(node.user());

    Screen page = browser.open(link(known));
    assertThat(page.html().select("input[type=password]")).isEmpty();
    Screen signIn = page.submit("decision", "allow", "password", PASSWORD);
    assertThat(signIn.html().expectFirst("#username").val()).isEqualTo(known.email());
    assertThat(member(known).each("status")).containsExactly("pending");

    assertThat(signIn.signIn(known).choose("decision", "allow").title())
        .isEqualTo("You have joined Plum School");
    assertThat(shop.tokens(shop.open(browser)).accessClaims())
        .containsEntry("tenant", tenant.slug());
  }

  @Test
  void anotherSitesFormSignsNoBrowserIn() {
    invite(guest, "");
    Screen own = node.browser().open(link(guest));

    browser.post(
        own.action(), Http.with(own.hiddenFields(), "decision", "allow", "password", PASSWORD));

    assertThat(isSignedIn()).isFalse();
    assertThat(member(guest).each("status")).containsExactly("pending");
  }

  @Test
  void untilTheyAcceptATenantCannotTellWhoHasAnAccountNorMakeThemAMember() {
    User known = node.user();
    UUID account = shop.signIn(known).userId();
    Function<User, String> seen =
        user ->
            (owner.get(invite(user, "")).json().keySet() + member(user).body())
                .replace(user.email(), "")
                .replaceAll("[0-9a-f-]{36}", "");

    assertThat(seen.apply(known)).isEqualTo(seen.apply(guest)).doesNotContain("Berg");

    String pending = member(known).each("user_id").get(0);
    assertThat(pending).isNotEqualTo(account.toString());
    owner.get(tenant.route("/members/" + account)).expect(404);
    assertThat(owner.patch(tenant.route("/members/" + pending), "{'status': 'active'}").outcome())
        .isEqualTo("409 not_accepted");
    assertThat(
            owner.patch(tenant.route("/members/" + pending), "{'status': 'suspended'}").outcome())
        .isEqualTo("409 not_accepted");
  }

  @Test
  void aSearchFindsThoseWhoseAddressOrNamesBeginWithEachWord() {
    String invitation = "{'email': '%s@search.example', 'given_name': '%s', 'family_name': '%s'}";
    owner.post(tenant.route("/invitations"), invitation, "a", "Zoe", "Berg").expect(201);
    owner.post(tenant.route("/invitations"), invitation, "b", "Zoran", "Özdemir").expect(201);
    owner.post(tenant.route("/invitations"), invitation, "c", "Ida", "Berg").expect(201);
    Api.admin(node)
        .post(Organisation.create(node, "").route("/invitations"), invitation, "d", "Zoe", "Berg")
        .expect(201);
    Function<String, List<String>> find =
        query -> owner.get(tenant.route("/invitations?" + query)).expect(200).each("email");

    assertThat(find.apply("q=zo"))
        .containsExactlyInAnyOrder("a@search.example", "b@search.example");
    assertThat(find.apply("q=berg+zo")).containsExactly("a@search.example");
    assertThat(find.apply("q=%C3%B6Z+b@&status=open")).containsExactly("b@search.example");
    assertThat(find.apply("q=berg+zo&status=revoked")).isEmpty();
    assertThat(find.apply("q=ida+zo")).isEmpty();
    assertThat(find.apply("q=erg")).isEmpty();
  }

  @Test
  void aLinkHoldsSevenDays() {
    String invitation = invite(guest, "");
    String link = link(guest);

    clock.advance(Duration.ofDays(7).minusSeconds(1));
    Screen form = browser.open(link);
    assertThat(form.title()).isEqualTo("Join Plum School");
    clock.advanceSeconds(1);

    assertThat(form.submit("decision", "allow", "password", PASSWORD).title()).isEqualTo(OVER);
    assertThat(Api.admin(node).get(tenant.route("/invitations?status=expired")).each("id"))
        .singleElement()
        .matches(invitation::endsWith);
  }

  @Test
  void itIsResentThreeTimesFiveMinutesApartAndEachVoidsTheLinkBefore() {
    String resend = invite(guest, "") + "/resend";
    String link = link(guest);

    for (int i = 0; i < 3; i++) {
      clock.advanceSeconds(299);
      assertThat(Api.admin(node).post(resend, "{}").header("Retry-After")).isEqualTo("1");
      clock.advanceSeconds(1);
      Api.admin(node).post(resend, "{}").expect(200);
      assertThat(browser.open(link).title()).isEqualTo(OVER);
      link = link(guest);
    }
    clock.advanceSeconds(300);

    assertThat(Api.admin(node).post(resend, "{}").outcome()).isEqualTo("409 resend_limit");
    assertThat(join(link).title()).startsWith("You have joined");
  }

  @Test
  void revokingAndInvitingAgainDoesNotFloodAMailbox() {
    for (int i = 0; i < 8; i++) {
      owner.delete(invite(guest, "")).expect(204);
    }

    assertThat(owner.post(tenant.route("/invitations"), "{'email': '%s'}", guest.email()).outcome())
        .isEqualTo("429 rate_limited");
  }

  @Test
  void correctingTheAddressVoidsTheLink() {
    User typo = User.fresh();
    String invitation = invite(typo, ", 'roles': ['owner']");
    String wrong = link(typo);

    tenant.person("admin").api().patch(invitation, "{'email': 'mine@example.com'}").expect(403);
    owner.patch(invitation, "{'email': '%s'}", guest.email()).expect(200);

    assertThat(browser.open(wrong).title()).isEqualTo(OVER);
    join(link(guest));
    assertThat(shop.signIn(guest).accessClaims()).containsEntry("roles", List.of("owner"));
    assertThat(member(typo).each("status")).isEmpty();
  }

  @Test
  void revokingDecliningAndCancellingEachEndTheLink() {
    String invitation = invite(guest, "");
    String link = link(guest);
    owner.delete(invitation).expect(204);
    assertThat(browser.open(link).title()).isEqualTo(OVER);

    invite(guest, "");
    link = link(guest);
    assertThat(browser.open(link).choose("decision", "deny").title())
        .isEqualTo("You have declined");
    assertThat(browser.open(link).title()).isEqualTo(OVER);

    invite(guest, "");
    owner.delete(tenant.route("/members/" + member(guest).each("user_id").get(0))).expect(204);
    assertThat(browser.open(link(guest)).title()).isEqualTo(OVER);
    assertThat(tenant.trail(database, "invitation."))
        .filteredOn(action -> !action.endsWith("sent"))
        .containsExactly("invitation.revoked", "invitation.declined", "invitation.revoked");
  }

  @Test
  void aResetEndsAccessUntilItIsSentAnewAndAccepted() {
    String invitation = invite(guest, "");
    join(link(guest));
    Tokens tokens = shop.signIn(guest);

    owner.post(invitation + "/reset", "{}").expect(200);
    assertThat(shop.open(browser, "tenant", tenant.slug()).error()).isEqualTo("access_denied");
    owner.post(invitation + "/resend", "{}").expect(200);
    browser.open(link(guest)).choose("decision", "allow");

    assertThat(shop.signIn(guest).accessClaims()).containsEntry("tenant", tenant.slug());
    assertThat(shop.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
  }

  @Test
  void invitingACancelledMemberRevivesTheSameMembershipWithoutItsOldRank() {
    Organisation.Person former = tenant.person("owner");
    String since = member(former.user()).each("created_at").get(0);
    assertThat(
            owner
                .post(tenant.route("/invitations"), "{'email': '%s'}", former.user().email())
                .outcome())
        .isEqualTo("409 already_member");
    owner.delete(tenant.route("/members/" + former.id())).expect(204);
    clock.advanceSeconds(60);

    tenant
        .person("admin")
        .api()
        .post(tenant.route("/invitations"), "{'email': '%s'}", former.user().email())
        .expect(201);
    Tokens tokens =
        shop.tokens(shop.open(browser).signIn(former.user()).choose("decision", "allow"));

    assertThat(tokens.accessClaims()).containsEntry("roles", List.of("member"));
    assertThat(member(former.user()).each("created_at")).containsExactly(since);
  }

  @Test
  void whoeverProvesTheAddressAnotherWayIsOfferedItAtSignIn() {
    invite(guest, "");
    String link = link(guest);

    Screen offer =
        node.app("needs-tenant").open(browser, "prompt", "create").submit("email", guest.email());
    offer = offer.submit("code", mailbox.next(guest.email()).code()).submit("password", PASSWORD);

    assertThat(offer.title()).isEqualTo("Join Plum School");
    assertThat(node.app("needs-tenant").tokens(offer.choose("decision", "allow")).accessClaims())
        .containsEntry("tenant", tenant.slug());
    assertThat(node.browser().open(link).choices("decision")).isEmpty();
  }

  @Test
  void anOfferCanWaitIsNotMadeSilentlyAndStaysOnTheAccountPage() {
    User known = node.user();
    invite(known, "");

    assertThat(
            shop.tokens(shop.open(browser).signIn(known).choose("decision", "later"))
                .accessClaims())
        .doesNotContainKey("tenant");
    assertThat(shop.open(browser).result()).containsKey("code");
    assertThat(shop.open(browser, "prompt", "none", "tenant", tenant.slug()).error())
        .isEqualTo("access_denied");

    Screen account =
        browser.open(node.issuer() + "/account").submitTo("/offers", "accept", tenant.slug());
    assertThat(member(known).each("status")).containsExactly("active");
    account.follow("Leave").submit();
    assertThat(member(known).each("status")).containsExactly("cancelled");
  }

  @Test
  void anAddressThatIsNotProvedCollectsNoOfferUntilTheLinkProvesIt() {
    node.apply(guest.manifest("").replace("email_verified: true", "email_verified: false"));
    invite(guest, "");

    assertThat(shop.open(browser).signIn(guest).result()).containsKey("code");
    Screen account = browser.open(node.issuer() + "/account");
    browser.post(
        node.issuer() + "/account/offers",
        Map.of("token", account.hiddenFields().get("token"), "accept", tenant.slug()));
    assertThat(member(guest).each("status")).containsExactly("pending");

    browser.open(link(guest)).choose("decision", "allow");
    assertThat(shop.userInfo(shop.signIn(guest, "scope", "openid email").access()).json())
        .containsEntry("email_verified", true)
        .containsEntry("tenant", tenant.slug());
  }

  @Test
  void aTenantWithoutPasswordsAsksForNone() {
    invite(guest, "");
    Api.admin(node).patch(tenant.route(), "{'login_methods': ['email_code']}").expect(200);

    Screen page = browser.open(link(guest));
    assertThat(page.html().select("input[type=password]")).isEmpty();
    page.choose("decision", "allow");

    assertThat(shop.tokens(shop.open(browser)).accessClaims())
        .containsEntry("login_method", "email_code");
  }

  @Test
  void aBatchHasAResultForEachAndADoubleSubmitSendsOneMail() {
    String batch =
        "{'items': [{'email': '%s', 'locale': 'de'}, {'email': 'nonsense'}, {'email': '%1$s', 'roles': ['viewer']}, {'email': 'a@example.com', 'client_id': 'pinned'}]}";

    List<Reply> replies =
        Together.run(
            2,
            i ->
                owner
                    .on(i == 0 ? node : otherNode)
                    .post(tenant.route("/invitations/batch"), batch, guest.email()));

    assertThat(replies)
        .extracting(reply -> reply.each("status"))
        .containsExactlyInAnyOrder(
            List.of("201", "400", "409", "400"), List.of("200", "400", "409", "400"));
    assertThat(database.count("messages where recipient = ?", guest.email())).isEqualTo(1);
    assertThat(mailbox.next(guest.email()).subject()).isEqualTo("Einladung von Plum School");
    owner
        .post(tenant.route("/invitations/batch"), "{'items': [" + "{},".repeat(500) + "{}]}")
        .expect(400);
  }

  @Test
  void theListShowsABounce() {
    invite(guest, "");
    invite(User.fresh(), "");

    new Api(node, Fixture.SECRET)
        .post(
            "/messages/bounces",
            "{'message_id': '%s', 'reason': '550 unknown'}",
            mailbox.next(guest.email()).id())
        .expect(200);

    Reply bounced = owner.get(tenant.route("/invitations?delivery=bounced"));
    assertThat(bounced.each("email")).containsExactly(guest.email());
    assertThat(bounced.each("delivery/error")).containsExactly("550 unknown");
  }
}
