package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.PemKey;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TasksTest extends ConsoleTest {
  private static String fact(Screen page, String name) {
    return page.html().expectFirst("dt:matchesOwn(^" + name + "$) + dd").text();
  }

  @Test
  void aServiceGetsACommandThatWorksAndItsSecretOnce() {
    Screen ready =
        send(open(admin, "/clients/-/new"), "kind", "service", "client_name", "Nächtliche Läufe");
    String id = fact(ready, "Client id");

    assertThat(id).matches("nachtliche-laufe-\\w{6}");
    assertThat(ready.text()).contains("curl -u " + id + ":" + secret(ready));
    node.post(
            "/oauth2/token",
            "grant_type=client_credentials",
            "Authorization",
            App.basic(id, secret(ready)))
        .tokens();
    assertThat(ready.follow("Open the client").reply().body()).doesNotContain(secret(ready));

    Screen renewed = send(open(admin, "/clients/" + id + "/secrets"), "overlap", "0s");
    node.post(
            "/oauth2/token",
            "grant_type=client_credentials",
            "Authorization",
            App.basic(id, secret(ready)))
        .expect(401);
    node.post(
            "/oauth2/token",
            "grant_type=client_credentials",
            "Authorization",
            App.basic(id, secret(renewed)))
        .tokens();
    Screen question = open(admin, "/clients/" + id + "/delete");
    ops.get("/clients/" + id).expect(200);
    send(question);
    ops.get("/clients/" + id).expect(404);
  }

  @ParameterizedTest
  @CsvSource({
    "spa, https://spa.example/, UserManager",
    "mobile, com.example.app:/callback, redirectUrl"
  })
  void aPublicAppGetsNoSecretAndShowsTheAddressThatItWasRefusedFor(
      String kind, String address, String snippet) {
    Screen ready =
        send(
            open(admin, "/clients/-/new"),
            "kind",
            kind,
            "client_name",
            "App",
            "redirect_uris",
            address);
    String id = fact(ready, "Client id");
    node.app(id).open(node.browser(), "redirect_uri", address + "x");

    assertThat(ready.text()).contains(snippet, address).doesNotContain("secret");
    assertThat(open(admin, "/clients/" + id + "/refusals").text())
        .contains("Sent: " + address + "x Registered now: " + address);
  }

  @Test
  void aClientsPagesNoteTheScopesThatWereDroppedUntilItHasThem() {
    String id = "asks-" + UUID.randomUUID();
    ops.post("/clients", "{'client_id': '%s', 'redirect_uris': ['%s']}", id, App.CALLBACK)
        .expect(201);
    node.app(id).open(node.browser(), "scope", "openid groups <b>");

    for (String tab : List.of("", "/refusals")) {
      assertThat(fact(open(admin, "/clients/" + id + tab), "Dropped scopes"))
          .startsWith("<b> groups");
    }
    ops.patch("/clients/" + id, "{'scope': 'openid groups <b>'}").expect(200);
    assertThat(open(admin, "/clients/" + id).text()).doesNotContain("Dropped scopes");
  }

  @Test
  void thePreviewIsWhatThePersonThenGets() {
    User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
    Screen unclear =
        send(
            open(admin, "/clients/shop/token-preview"),
            "user_id",
            user.email(),
            "scope",
            "openid email permissions");
    assertThat(unclear.html().select("#field-tenant-fault").text()).contains("several tenants");

    List<Map<?, ?>> previews =
        send(unclear, "tenant", "north", "profile", "staff").html().select("pre").stream()
            .<Map<?, ?>>map(pre -> Json.MAPPER.readValue(pre.wholeText(), Map.class))
            .toList();
    assertThat(
            database.count("grants join users u on u.id = user_id where email = ?", user.email()))
        .isZero();
    Tokens real =
        shop.signIn(
            user,
            "tenant",
            "north",
            "profile",
            "staff",
            "scope",
            "openid email permissions",
            "nonce",
            null);
    List<Map<?, ?>> actual =
        List.of(real.accessClaims(), real.idClaims(), shop.userInfo(real.access()).json());
    Stream.concat(previews.stream(), actual.stream())
        .forEach(claims -> claims.keySet().removeAll(List.of("sid", "jti", "grant_id")));
    assertThat(previews).isEqualTo(actual);
  }

  @Test
  void supportSignsSomeoneOutAndForcesAResetAndAnAdminDisablesThem() {
    Organisation.Person person = tenant.person("member");
    String route = "/users/" + person.id();
    Browser support = enter(staff("support"));
    Screen page = open(support, "/users?q=" + person.user().email()).follow("Kim Berg");
    assertThat(page.text())
        .contains(tenant.slug(), "Shop", "Password Yes")
        .doesNotContain("Disable");

    assertThat(send(page.follow("Sign out everywhere")).html().select(".fault").text())
        .isEqualTo("Reason is missing.");
    send(page.follow("Sign out everywhere"), "reason", "Ticket 5");
    person.api().get("/me").expect(401);
    send(page.follow("Force a password reset"));
    assertThat(mailbox.next(person.user().email()).text()).containsIgnoringCase("password");
    assertThat(send(open(support, route + "/disable")).alert()).contains("platform role admin");

    Screen disabled = send(open(admin, route + "/disable"));
    assertThat(ops.get(route).text("status")).isEqualTo("disabled");
    assertThat(
            disabled
                .submitTo("/enable")
                .follow("History")
                .html()
                .select(".changes tbody tr")
                .eachText())
        .contains("status active disabled", "status disabled active");
  }

  @Test
  void anImpersonationSignsThisBrowserInToOneAppAsThePersonUntilItIsStopped() {
    Organisation.Person person = tenant.person("member");
    Screen started =
        send(
            open(admin, "/users/" + person.id() + "/impersonate"),
            "client_id",
            "shop",
            "reason",
            "Ticket 6");
    assertThat(started.html().select(".acting").text()).contains(person.user().email());

    Screen question = shop.open(admin, "scope", "openid email offline_access lintel:account");
    assertThat(question.title()).isEqualTo("Continue as " + person.user().email() + "?");
    Tokens tokens = shop.tokens(question.choose("decision", question.choices("decision").get(0)));
    assertThat(tokens.idClaims())
        .containsEntry("sub", person.id().toString())
        .containsEntry("tenant", tenant.slug())
        .containsKey("act");
    assertThat(tokens.accessClaims()).containsEntry("scope", "openid email");
    assertThat(tokens.refresh()).isNull();
    assertThat(shop.open(admin, "prompt", "none").error()).isEqualTo("interaction_required");
    assertThat(shop.open(admin, "tenant", "north").error()).isEqualTo("access_denied");
    assertThat(shop.tokens(shop.open(admin).choose("decision", "deny")).userId())
        .isNotEqualTo(person.id());
    assertThat(blog.tokens(blog.open(admin)).userId()).isNotEqualTo(person.id());
    assertThat(
            shop.open(node.browser())
                .submitTo("/signin/password", "decision", question.choices("decision").get(0))
                .location())
        .isNull();

    Screen unanswered = shop.open(admin);
    Screen unredeemed = shop.open(admin).choose("decision", question.choices("decision").get(0));
    assertThat(open(admin, "").submitTo("/stop").html().select(".acting")).isEmpty();
    assertThat(shop.isActive(tokens.access())).isFalse();
    assertThat(shop.redeem(unredeemed).error()).isEqualTo("invalid_grant");
    assertThat(unanswered.choose("decision", unanswered.choices("decision").get(0)).title())
        .isEqualTo("The impersonation has ended");
    assertThat(shop.open(admin, "prompt", "none").error()).isEqualTo("interaction_required");
    assertThat(shop.tokens(shop.open(admin).choose("decision", "deny")).userId())
        .isNotEqualTo(person.id());
    assertThat(shop.open(admin, "prompt", "none").result()).containsKey("code");
  }

  @Test
  void signingOutEndsAnImpersonation() {
    send(
        open(admin, "/users/" + tenant.person("member").id() + "/impersonate"),
        "client_id",
        "shop",
        "reason",
        "Ticket 8");
    Screen question = shop.open(admin);
    Tokens tokens = shop.tokens(question.choose("decision", question.choices("decision").get(0)));

    shop.logout(admin).choose("decision", "allow");
    assertThat(shop.isActive(tokens.access())).isFalse();
  }

  @Test
  void aMinimalIdTokenShowsAnImpersonationAndTheAppIsSignedOutOnlyAfterIt() {
    App app = node.app("minimal-" + tenant.slug());
    node.apply(
        "clients: [{client_id: %s, client_secret: \"${SECRET}\", redirect_uris: \"%s\", minimal_id_token: true, frontchannel_logout_uri: \"%s\"}]"
            .formatted(app.id(), App.CALLBACK, App.CALLBACK));
    send(
        open(admin, "/users/" + tenant.person("member").id() + "/impersonate"),
        "client_id",
        app.id(),
        "reason",
        "Ticket 9");
    Screen question = app.open(admin);
    Tokens tokens = app.tokens(question.choose("decision", question.choices("decision").get(0)));

    assertThat(tokens.idClaims()).containsKey("act").doesNotContainKey("tenant");
    assertThat(blog.open(admin).location()).as("no page while it runs").contains("code=");
    Screen signedOut = shop.logout(admin).choose("decision", "allow");
    assertThat(signedOut.html().expectFirst("iframe").attr("src"))
        .endsWith("sid=" + tokens.idClaims().get("sid"));
  }

  @Test
  void suspendingATenantAndDisablingAClientAskFirst() {
    String client = "/clients/" + ops.post("/clients", "{'grant_types': []}").text("client_id");
    Screen suspend = open(admin, tenant.route("/settings")).follow("Suspend");
    Screen disable = open(admin, client).follow("Disable");
    Supplier<String> states =
        () -> ops.get(tenant.route()).text("status") + " " + ops.get(client).text("status");
    assertThat(states.get()).isEqualTo("active active");

    Screen suspended = send(suspend);
    Screen disabled = send(disable);
    assertThat(states.get()).isEqualTo("suspended disabled");
    suspended.submitTo("/resume");
    disabled.submitTo("/enable");
    assertThat(states.get()).isEqualTo("active active");
  }

  @Test
  void aClientsSafeguardsAndAPersonsFurtherDetailsAreSetInTheirForms() {
    String client =
        "/clients/"
            + ops.post("/clients", "{'redirect_uris': ['https://app.example/in']}")
                .text("client_id");
    String user = "/users/" + signIn().userId();
    assertThat(ops.get(client).json())
        .containsEntry("minimal_id_token", false)
        .containsEntry("require_dpop_nonce", false);

    send(
        open(admin, client + "/settings"),
        "minimal_id_token",
        "true",
        "require_dpop_nonce",
        "true",
        "frontchannel_logout_uri",
        "https://app.example/out");
    send(
        open(admin, user + "/settings"), "birthdate", "1990", "profile", "https://app.example/kim");

    assertThat(ops.get(client).json())
        .containsEntry("minimal_id_token", true)
        .containsEntry("require_dpop_nonce", true)
        .containsEntry("frontchannel_logout_uri", "https://app.example/out");
    assertThat(fact(open(admin, user), "Date of birth")).isEqualTo("1990");
    assertThat(fact(open(admin, user), "Profile page")).isEqualTo("https://app.example/kim");
  }

  @Test
  void aRoleIsClonedGivenToAProfileAndExplained() {
    ops.post(
            tenant.route("/entities"),
            "{'key': 'rooms', 'field_groups': [{'key': 'plan'}], 'actions': [{'key': 'book', 'requires': ['plan:read']}]}")
        .expect(201);
    Organisation.Person person = tenant.person("member");
    Browser owner = enter(tenant.person("owner").user());
    Screen role =
        send(
            open(owner, tenant.route("/roles/teacher")).follow("Clone"),
            "key",
            "tutor",
            "permissions",
            "rooms.book");
    assertThat(ops.get(tenant.route("/roles/tutor")).texts("/permissions"))
        .contains("rooms.book", "students.create");

    String member = tenant.route("/members/" + person.id());
    send(
        open(owner, member + "/profiles/-/new"), "name", "Staff", "key", "staff", "roles", "tutor");
    Supplier<Screen> why =
        () -> send(open(owner, member + "/explanation"), "permission", "rooms.book");
    assertThat(fact(why.get(), "Why")).isEqualTo("rooms.book also needs rooms.plan:read.");
    send(role, "permissions", "rooms.book", "permissions", "rooms.plan:write");
    assertThat(why.get().text())
        .contains(
            "allowed",
            "The role tutor grants rooms.book.",
            "tutor The profile staff",
            "member Their membership");

    send(open(owner, member + "/profiles/staff"), "roles", "guardian");
    assertThat(ops.get(member).texts("/profiles/0/roles")).containsExactly("guardian");
    send(open(owner, member + "/profiles/staff/delete"));
    send(open(owner, tenant.route("/roles/tutor/delete")));
    ops.get(tenant.route("/roles/tutor")).expect(404);
    send(open(owner, member + "/suspend")).submitTo("/reinstate");
    send(open(owner, member + "/delete"));
    assertThat(ops.get(member).text("status")).isEqualTo("cancelled");
  }

  @Test
  void codesAreIssuedAndTheirBatchRevoked() {
    List<String> codes =
        secret(
                send(
                    open(admin, tenant.route("/access-codes/-/new")),
                    "plan",
                    "basic",
                    "count",
                    "3"))
            .lines()
            .toList();
    tenant
        .person("member")
        .api()
        .post("/me/activation", "{'code': '%s'}", codes.get(0))
        .expect(200);
    Screen question = open(admin, tenant.route("/access-codes")).follow("Revoke");
    send(question, "which", question.html().select("[name=which]").last().val());

    assertThat(ops.get(tenant.route("/access-codes")).each("status"))
        .containsExactlyInAnyOrder("used", "revoked", "revoked");
  }

  @Test
  void aWebhookIsAddedTestedAndReplayed() throws Exception {
    try (Receiver receiver = new Receiver()) {
      Screen added =
          send(
              open(admin, tenant.route("/webhooks/-/new")),
              "url",
              receiver.url(),
              "events",
              "role.*");
      Screen page = added.follow("Open the webhook").submitTo("/test");
      assertThat(receiver.await(1).get(0).isSignedWith(secret(added))).isTrue();
      Together.eventually(
          "it shows",
          () -> admin.open(page.url()).html().select("tbody").text().contains("delivered"));

      Screen history = admin.open(page.url());
      history.submitTo(history.html().expectFirst("tbody form").attr("action"));
      assertThat(receiver.await(2))
          .extracting(call -> call.at("/type"))
          .containsOnly("webhook.tested");
      assertThat(notice(send(admin.open(page.url() + "/settings").follow("Delete"))))
          .isEqualTo("The webhook is deleted.");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"microsoft", "apple", "github"})
  void eachTypeOfProviderIsAddedAndSavedUntouched(String type) throws Exception {
    String key = tenant.slug();
    String[] own =
        switch (type) {
          case "microsoft" ->
              new String[] {"issuer", "http://127.0.0.1:1/common/v2.0", "client_secret", "s"};
          case "apple" ->
              new String[] {
                "team_id",
                "TEAM123456",
                "key_id",
                "KEY1234567",
                "private_key",
                PemKey.p256().pem().replaceAll("[\r\n]", "")
              };
          default -> new String[] {"client_secret", "s"};
        };
    Screen added =
        send(
            open(admin, "/providers/-/new?type=" + type),
            Stream.concat(
                    Stream.of("key", key, "client_id", "lintel", "show_button", null),
                    Stream.of(own))
                .toArray(String[]::new));

    assertThat(ops.get("/providers/" + key).text("type")).isEqualTo(type);
    assertThat(notice(send(added))).isEqualTo("Nothing was changed.");
    ops.delete("/providers/" + key).expect(204);
  }

  @Test
  void aProviderIsAddedAndEditedWithoutItsSecretEverBeingShown() {
    String key = tenant.slug();
    Screen added =
        send(
            open(admin, "/providers/-/new"),
            "key",
            key,
            "issuer",
            "http://127.0.0.1:1",
            "client_id",
            "lintel",
            "client_secret",
            "their-secret",
            "show_button",
            null);
    String before = database.column("select p::text from providers p where key = ?", key).get(0);

    assertThat(notice(added))
        .startsWith("The provider is added. The provider could not be checked.");
    assertThat(added.reply().body())
        .contains("/upstream/" + key + "/callback")
        .doesNotContain("their-secret");
    assertThat(notice(send(added))).isEqualTo("Nothing was changed.");
    assertThat(database.column("select p::text from providers p where key = ?", key))
        .containsExactly(before);
    send(added.follow("Delete"));
    ops.get("/providers/" + key).expect(404);
  }

  @Test
  void aTenantIsCreatedBelowAnotherAndItsOwnerIsInvited() {
    String slug = tenant.slug() + "-annex";
    String owner = User.fresh().email();
    send(
        open(admin, "/tenants/-/new"),
        "name",
        "Annex",
        "slug",
        slug,
        "parent",
        tenant.slug(),
        "owner",
        owner);

    assertThat(ops.get("/tenants/" + slug).text("parent")).isEqualTo(tenant.slug());
    assertThat(mailbox.next(owner).text()).contains("Annex");
    assertThat(open(admin, "/tenants?q=" + slug).html().select("tbody tr")).hasSize(1);
  }
}
