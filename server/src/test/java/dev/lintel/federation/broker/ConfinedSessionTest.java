package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A provider that is kept to some tenants speaks for those alone. */
class ConfinedSessionTest extends UpstreamTest {
  private static final String CONFIRM = "Confirm that it is you";
  private static final String SCOPES = "openid permissions lintel:admin lintel:account";

  private final Api admin = Api.admin(node);
  private final App office = node.app("office");
  private final Organisation own = Organisation.create(node, ", 'name': 'Own School'");
  private final Organisation other = Organisation.create(node, ", 'name': 'Other School'");
  private final User user = User.fresh();

  @BeforeEach
  void aPersonInTwoTenants() {
    provider("tenants: [%s]".formatted(own.slug()));
    person("");
  }

  @Test
  void theAccountPageShowsThatTenantAloneAndNoCredential() {
    Tokens elsewhere = node.app("blog").signIn(user, "tenant", other.slug());
    admin
        .post(
            Organisation.create(node, ", 'name': 'Third School'").route("/invitations"),
            "{'email': '%s'}",
            user.email())
        .expect(201);
    Api me = new Api(node, arrive().access());

    Screen page = account(browser, "");

    assertThat(page.text())
        .contains("Own School")
        .doesNotContain("Other School", "Third School", "Blog", "Passkeys", user.email());
    assertThat(page.choices("id")).hasSize(2);
    assertThat(me.get("/me").json()).doesNotContainKeys("email", "username", "credentials");
    assertThat(me.get("/me").body()).contains(own.slug()).doesNotContain("Other School");
    assertThat(me.get("/me/apps").each("client_id")).containsExactly("office");
    assertThat(me.delete("/me/apps/blog").status()).isEqualTo(404);
    assertThat(me.delete("/me/devices/" + elsewhere.idClaims().get("sid")).status()).isEqualTo(404);
    assertThat(node.app("blog").isActive(elsewhere.access())).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/password",
        "/passkeys",
        "/authenticator",
        "/email",
        "/providers",
        "/data",
        "/profile",
        "/remove?what=authenticator"
      })
  void theRestOfTheAccountNeedsAWayInThatTheProviderCannotMake(String route) {
    arrive();

    Screen asked = account(browser, route);

    assertThat(asked.title()).isEqualTo(CONFIRM);
    assertThat(asked.choices("provider")).isEmpty();
    assertThat(
            upstream
                .signIn(
                    browser.post(
                        node.issuer() + "/signin/provider",
                        Http.with(asked.hiddenFields(), "provider", key)),
                    claims())
                .title())
        .isEqualTo(CONFIRM);
    assertThat(account(browser, route).signIn(user).url()).startsWith(node.issuer() + "/account");
    assertThat(account(browser, "").text()).contains("Other School");
  }

  @Test
  void noFormAndNoCallChangesTheAccountOrAnotherTenant() {
    Organisation third = Organisation.create(node);
    admin.post(third.route("/invitations"), "{'email': '%s'}", user.email()).expect(201);
    String link = mailbox.next(user.email()).link();
    String code = admin.post(third.route("/access-codes"), "{'plan': 'basic'}").each("code").get(0);
    Api me = new Api(node, arrive().access());
    Map<String, String> token = account(browser, "").hiddenFields();

    for (String route : List.of("/password", "/delete", "/profile", "/leave", "/offers")) {
      browser.post(
          node.issuer() + "/account" + route,
          Http.with(
              token,
              "password",
              "the provider's phrase",
              "sure",
              "on",
              "given_name",
              "Mallory",
              "tenant",
              other.slug(),
              "accept",
              third.slug()));
    }
    assertThat(browser.open(link).choose("decision", "allow").title()).isEqualTo("Sign in");
    assertThat(
            List.of(
                me.send("PUT", "/me/password", Api.json("{'password': 'a wholly new phrase'}")),
                me.post("/me/contact-changes", "{'email': 'x@example.com'}"),
                me.delete("/me/authenticator"),
                me.delete("/me/passkeys/any"),
                me.delete("/me/identities/any"),
                me.get("/me/export"),
                me.delete("/me"),
                me.patch("/me", "{'given_name': 'Mallory'}"),
                me.post("/me/tenants", "{'slug': 'founded'}")))
        .map(Reply::outcome)
        .containsOnly("403 confined_session");
    assertThat(me.delete("/me" + other.route()).status()).isEqualTo(404);
    assertThat(me.post("/me/activation", "{'code': '%s'}", code).outcome())
        .isEqualTo("409 login_method_not_allowed");

    Reply whole = other.signIn(user).api().get("/me");
    assertThat(whole.text("given_name")).isEqualTo("Kim");
    assertThat(whole.at("/tenants")).hasSize(2);
  }

  @Test
  void itsTokensNameThatTenantAndHaveNoInstallationWideRoleButTheDefaultOnes() {
    node.apply("roles: [{key: everyone, default_at_registration: true}]");
    try {
      arrive();
      person("roles: [subscriber, everyone], platform_role: admin,");
      Tokens tokens = arrive();
      Api api = new Api(node, tokens.access());

      assertThat(tokens.accessClaims())
          .containsEntry("tenant", own.slug())
          .containsEntry("roles", List.of("admin", "everyone"));
      assertThat(api.get("/me/permissions").texts("/permissions")).doesNotContain("news.read");
      assertThat(api.get("/users").status()).isEqualTo(403);
      assertThat(office.refresh(tokens.refresh(), "tenant", other.slug()).error())
          .isEqualTo("invalid_grant");
      assertThat(browser.open(node.issuer() + "/admin/users").reply().status()).isEqualTo(403);
      assertThat(browser.open(node.issuer() + "/admin" + other.route()).reply().status())
          .isEqualTo(404);
      assertThat(browser.open(node.issuer() + "/admin").text()).contains("Own School");
      assertThat(browser.open(node.issuer() + "/admin").html().text())
          .doesNotContain("Other School");
    } finally {
      node.apply("roles: [{key: everyone, default_at_registration: false}]");
    }
  }

  @Test
  void anotherTenantAsksForAnotherWayInWhetherOrNotThePersonIsAMember() {
    arrive();

    for (String slug : List.of(other.slug(), "west")) {
      assertThat(shop.open(browser, "tenant", slug, "prompt", "none").error())
          .isEqualTo("login_required");
    }
    assertThat(shop.tokens(shop.open(browser, "tenant", other.slug()).signIn(user)).accessClaims())
        .containsEntry("tenant", other.slug());
  }

  @Test
  void theApiDoesNotReachAChildThatTheProviderDoesNotServe() {
    Organisation child = Organisation.create(node, ", 'parent': '%s'", own.slug());
    Api api = new Api(node, arrive().access());

    api.get(own.route("/members")).expect(200);
    api.get(child.route("/members")).expect(404);
    own.signIn(user).api().get(child.route("/members")).expect(200);
    provider("tenants: [%s, %s]".formatted(own.slug(), child.slug()));
    api.get(child.route("/members")).expect(200);
  }

  @Test
  void aProviderThatIsKeptToSomeAppsDoesNotOpenTheConsole() {
    provider("tenants: [], clients: [office]");
    upstream.signIn(office.open(browser, "provider", key), claims());

    Screen console = browser.open(node.issuer() + "/admin" + own.route());

    assertThat(console.text()).contains("not allowed here");
    assertThat(console.choices("provider")).isEmpty();
    assertThat(console.signIn(user).text()).contains("Own School");
  }

  @Test
  void aSecondFactorIsSetUpOnlyAfterAnotherWayInEvenWhereOnlyTheProviderIsAllowed() {
    admin
        .patch(
            own.route(), "{'require_second_factor': true, 'login_methods': ['provider:%s']}", key)
        .expect(200);

    Screen asked = upstream.signIn(leave(browser, "tenant", own.slug()), claims());

    assertThat(asked.html().select("#seed")).isEmpty();
    Screen setup = asked.signIn(user);
    Screen codes = setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    Screen back = codes.choose("decision", "allow");
    clock.advanceSeconds(60);
    Screen end =
        upstream
            .signIn(back.choose("provider", key), claims())
            .submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    assertThat(shop.tokens(end).idClaims())
        .containsEntry("login_method", key)
        .containsEntry("acr", "2");
    assertThat(account(browser, "/password").title()).isEqualTo(CONFIRM);
  }

  @Test
  void anAccountThatHasNothingElseExportsAndDeletesItselfButGetsNoPassword() {
    User newcomer = User.fresh();
    Object[] claims = {
      "sub",
      "new-" + key,
      "email",
      newcomer.email(),
      "email_verified",
      true,
      "auth_time",
      clock.instant().getEpochSecond()
    };
    admin.post(own.route("/invitations"), "{'email': '%s'}", newcomer.email()).expect(201);
    shop.tokens(upstream.signIn(leave(browser), claims).choose("decision", "allow"));

    assertThat(account(browser, "/password").title()).isEqualTo(CONFIRM);
    assertThat(account(browser, "/data").submitTo("/export").reply().json()).containsKey("account");
    assertThat(account(browser, "/data").submitTo("/delete", "sure", "on").title())
        .isEqualTo("Your account is deleted");
  }

  @Test
  void aStrangersAccountThatWasLinkedByItsAddressIsNotSuchAnAccount() {
    String address = User.fresh().email();
    node.apply("users: [{email: %s, email_verified: true}]".formatted(address));
    upstream.signIn(
        leave(browser),
        "email",
        address,
        "email_verified",
        true,
        "auth_time",
        clock.instant().getEpochSecond());
    admin.post(own.route("/invitations"), "{'email': '%s'}", address).expect(201);
    assertThat(account(browser, "").press("Accept").text()).contains("Saved.");

    assertThat(account(browser, "/data").title()).isEqualTo(CONFIRM);
  }

  @Test
  void aMemberWithoutAnAddressCannotBeGivenOneThatTheProviderChooses() {
    String chosen = User.fresh().email();
    upstream.signIn(leave(browser), "sub", "bare-" + key);
    UUID id =
        UUID.fromString(
            database
                .column("select user_id from identities where subject = ?", "bare-" + key)
                .get(0));
    admin.post(own.route("/members"), "{'user_id': '%s'}", id).expect(201);
    admin.post(own.route("/invitations"), "{'email': '%s'}", chosen).expect(201);
    upstream.signIn(leave(browser, "prompt", "login"), "sub", "bare-" + key, "email", chosen);
    assertThat(account(browser, "/password").text()).contains("no way to sign in");

    byCode(shop.open(browser, "prompt", "login"), chosen);

    assertThat(admin.get("/users/" + id).json()).doesNotContainKey("email");
  }

  @Test
  void itSetsNoAttributeOfSomeoneWhoIsInAnotherTenantToo() {
    node.apply("attributes: [{key: unit}]");
    provider("tenants: [%s], claims: {unit: unit}".formatted(own.slug()));
    User member = node.user("{tenant: %s}".formatted(own.slug()));

    List<Boolean> set =
        Stream.of(user, member)
            .map(
                person ->
                    shop.tokens(
                            upstream.signIn(
                                leave(),
                                "email",
                                person.email(),
                                "email_verified",
                                true,
                                "unit",
                                "Sales"))
                        .userId())
            .map(id -> admin.get("/users/" + id).body().contains("Sales"))
            .toList();

    assertThat(set).containsExactly(false, true);
  }

  @Test
  void itsWrongSecondFactorsPauseOnlyItself() {
    Screen setup = account(node.browser(), "/authenticator").signIn(user);
    setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    clock.advanceSeconds(60);
    Screen asked = upstream.signIn(leave(), claims());
    for (int i = 0; i < 5; i++) {
      asked = asked.submit("code", "abcde-0000" + i);
    }

    assertThat(asked.reply().status()).isEqualTo(429);
    assertThat(
            shop.open(browser, "tenant", other.slug())
                .signIn(user)
                .submit("code", AuthenticatorApp.from(setup).code(clock.instant()))
                .result())
        .containsKey("code");
  }

  @Test
  void itsLinkDoesNotOpenTheAccountThroughAnotherEntryForTheSameIssuer() {
    arrive();
    node.apply(upstream.manifest("open-" + key, "oidc", ""));
    try {
      Screen asked =
          upstream.signIn(
              shop.open(node.browser(), "provider", "open-" + key, "tenant", other.slug()),
              claims());

      assertThat(asked.text()).contains("Sign in to it once");
      assertThat(asked.signIn(user).result()).containsKey("code");
      assertThat(
              upstream
                  .signIn(
                      shop.open(node.browser(), "provider", "open-" + key, "tenant", other.slug()),
                      claims())
                  .result())
          .containsKey("code");
    } finally {
      admin.delete("/providers/open-" + key);
    }
  }

  @Test
  void itMakesNoBrowserKnownAndSoGivesNoMoreGuessesAtThePassword() {
    for (int i = 0; i < 5; i++) {
      shop.open(node.browser()).signIn(user.email(), "wrong " + i);
    }
    arrive();

    assertThat(shop.open(browser, "prompt", "login").signIn(user).reply().status()).isEqualTo(429);
  }

  private void provider(String more) {
    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: [example.com], " + more));
  }

  private void person(String more) {
    node.apply(
        user.manifest(
            more
                + " memberships: [{tenant: %s, roles: [admin]}, {tenant: %s, roles: [admin]}]"
                    .formatted(own.slug(), other.slug())));
  }

  private Object[] claims() {
    return new Object[] {
      "sub",
      key,
      "email",
      user.email(),
      "email_verified",
      true,
      "auth_time",
      clock.instant().getEpochSecond()
    };
  }

  private Tokens arrive() {
    return office.tokens(
        upstream.signIn(
            office.open(browser, "provider", key, "scope", SCOPES, "prompt", "login"), claims()));
  }
}
