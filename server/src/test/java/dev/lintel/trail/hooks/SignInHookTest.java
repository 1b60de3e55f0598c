package dev.lintel.trail.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.JWTBearerGrant;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Http;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class SignInHookTest extends ServerTest {
  private static final String DENIED = "You cannot sign in here";
  private static final String FAILED = "Your sign-in could not be finished";

  @AutoClose private final HookService hook = new HookService("signin", node, otherNode);
  private final Api ops = Api.admin(node);

  private List<String> reasons(User user) {
    return ops.get("/audit-events?action=signin.failed&user_id=" + idOf(user))
        .each("details/reason");
  }

  private String idOf(User user) {
    return ops.get("/users?email=" + user.email()).each("id").get(0);
  }

  @Test
  void aSignedCallAddsClaimsThatStayWithTheGrant() throws Exception {
    User user = node.user(Fixture.NORTH);
    hook.allow(
        "{'tier': 'gold', 'seats': [1, {'a': true}], 'sub': 'root', 'roles': ['owner'], 'azp': 'blog', 'none': null}");

    Tokens tokens = hook.holdingNoConnection(() -> shop.signIn(user));

    Receiver.Call call = hook.last();
    assertThat(call.isSignedWith(hook.secret)).isTrue();
    assertThat(
            Stream.of(
                    "/type",
                    "/data/user/id",
                    "/data/user/email",
                    "/data/client_id",
                    "/data/tenant",
                    "/data/via",
                    "/data/login_method",
                    "/data/trial")
                .map(call::at))
        .containsExactly(
            "signin", idOf(user), user.email(), "shop", "north", "browser", "password", "false");
    hook.deny("Too late");
    Tokens next = otherNode.app("shop").refresh(tokens.refresh()).tokens();
    for (Map<String, Object> claims :
        List.of(
            tokens.accessClaims(),
            tokens.idClaims(),
            next.accessClaims(),
            shop.userInfo(next.access()).json(),
            api.introspect(next.access()).json())) {
      assertThat(claims)
          .containsEntry("tier", "gold")
          .containsEntry("seats", List.of(1, Map.of("a", true)))
          .containsEntry("sub", idOf(user))
          .doesNotContainEntry("roles", List.of("owner"))
          .doesNotContainEntry("azp", "blog")
          .doesNotContainKey("none");
    }
    assertThat(hook.receiver.calls).hasSize(1);
    assertThat(
            ops.get("/audit-events?action=hook.allowed&resource=" + hook.key)
                .each("details/claims"))
        .containsExactly("[\"tier\",\"seats\"]");
  }

  @Test
  void itIsAskedOnceAfterAllPagesWhateverIsReloadedOrClickedTwice() {
    browser.via(node, otherNode).clickingTwice(path -> {});
    Screen consent =
        node.app("partner")
            .open(browser)
            .signIn(node.user(Fixture.NORTH, Fixture.SOUTH))
            .reload()
            .choose("tenant", "south")
            .reload();
    assertThat(hook.receiver.calls).isEmpty();

    Screen end = consent.choose("decision", "allow");
    node.app("partner").tokens(end.reload());
    clock.advanceSeconds(180);
    end.reload();

    assertThat(hook.receiver.each("/data/tenant")).containsExactly("south");
  }

  @Test
  void requestsThatArriveWhileItIsThinkingShareItsAnswerAndOnlySoManyWait() {
    Screen form = shop.open(browser);
    User user = node.user();
    String end =
        browser
            .exchange(
                "POST",
                form.action(),
                Http.encode(
                    Http.with(
                        form.hiddenFields(),
                        "username",
                        user.email(),
                        "password",
                        user.password())))
            .header("Location");
    hook.deny("No").receiver.hang();

    List<Screen> ended = new CopyOnWriteArrayList<>();
    var all = CompletableFuture.runAsync(() -> Together.run(34, i -> ended.add(browser.open(end))));
    Together.eventually("one is turned away", () -> !ended.isEmpty());
    hook.receiver.answer();
    all.join();

    assertThat(ended.get(0).reply().status()).isEqualTo(503);
    assertThat(ended.subList(1, 34)).map(Screen::title).containsOnly(DENIED);
    assertThat(hook.receiver.calls).hasSize(1);
  }

  @Test
  void aRefusalShowsItsMessageAsTextAndHasWaysForward() {
    User user = node.user(Fixture.NORTH, Fixture.SOUTH);
    hook.deny("<b>Pay</b> ${first}\n{0} \"now\"");

    Screen page = shop.open(browser).signIn(user).choose("tenant", "north");

    assertThat(page.title()).isEqualTo(DENIED);
    assertThat(page.text()).contains("<b>Pay</b> ${first} {0} \"now\"");
    clock.advanceSeconds(180);
    assertThat(page.reload().title()).isEqualTo(DENIED);
    assertThat(page.press("Back to Shop").result())
        .containsEntry("error", "access_denied")
        .containsEntry("error_description", "<b>Pay</b> ${first} {0} 'now'")
        .containsEntry("state", "the-state");
    assertThat(page.follow("Use another account").title()).isEqualTo("Sign in");
    assertThat(hook.receiver.calls).hasSize(1);
    assertThat(reasons(user)).containsExactly("hook_denied");
    assertThat(database.count("grants where user_id = ?::uuid", idOf(user))).isZero();

    assertThat(page.follow("Try again").title()).isEqualTo(DENIED);
    hook.allow("{}");
    assertThat(
            shop.tokens(page.follow("another organisation").choose("tenant", "south"))
                .accessClaims())
        .containsEntry("tenant", "south");
    assertThat(hook.receiver.each("/data/tenant")).containsExactly("north", "north", "south");
  }

  @Test
  void aFailureIsToldAsOneAndCanBeTriedAgain() {
    User user = node.user();
    hook.fail();

    Screen page = shop.open(browser).signIn(user);

    assertThat(page.title()).isEqualTo(FAILED);
    assertThat(page.press("Back to Shop").error()).isEqualTo("temporarily_unavailable");
    assertThat(reasons(user)).containsExactly("hook_failed");
    hook.allow("{}");
    shop.tokens(page.follow("Try again"));
    hook.fail().change("{'on_failure': 'allow'}");
    shop.signIn(user);
    assertThat(reasons(user)).hasSize(1);
    assertThat(ops.get(hook.route + "/failures").each("on_failure"))
        .containsExactly("allow", "deny");
  }

  @Test
  void aSessionDoesNotGetRoundItAndASilentSignInGetsAnError() {
    signIn();

    hook.deny("Not the blog");
    assertThat(blog.open(browser).title()).isEqualTo(DENIED);
    assertThat(blog.open(browser, "prompt", "none").result())
        .containsEntry("error", "access_denied")
        .containsEntry("error_description", "Not the blog");
    hook.fail();
    assertThat(blog.open(browser, "prompt", "none").error()).isEqualTo("temporarily_unavailable");
    assertThat(hook.receiver.each("/data/via"))
        .containsExactly("browser", "browser", "silent", "silent");
  }

  @Test
  void anAccountThatIsDisabledWhileItThinksGetsNoTokens() {
    User user = node.user();
    hook.receiver.hang();
    var end = CompletableFuture.supplyAsync(() -> shop.open(browser).signIn(user));
    hook.receiver.await(1);

    ops.patch("/users/" + idOf(user), "{'status': 'disabled'}").expect(200);
    hook.receiver.answer();

    assertThat(shop.redeem(end.join()).error()).isEqualTo("invalid_grant");
  }

  @Test
  void theConsoleAndTheAccountPagesDoNotDependOnIt() {
    User admin = User.fresh();
    node.apply(admin.manifest("platform_role: admin"));
    hook.fail();

    assertThat(browser.open(node.issuer() + "/admin").signIn(admin).title()).isEqualTo("Overview");
    assertThat(browser.open(node.issuer() + "/account").text()).contains(admin.email());
    assertThat(hook.receiver.calls).isEmpty();
  }

  @Test
  void aSwitchAsksAgainReplacesTheClaimsAndSpendsNothingIfRefused() {
    hook.allow("{'tier': 'gold', 'north_only': true}");
    Tokens first =
        shop.signIn(
            node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH),
            "tenant",
            "north",
            "profile",
            "staff");

    hook.deny("Not there");
    assertThat(shop.refresh(first.refresh(), "tenant", "south").expect(400).json())
        .containsEntry("error", "invalid_grant")
        .containsEntry("error_description", "Not there");
    hook.fail();
    assertThat(shop.refresh(first.refresh(), "profile", "parent").expect(503).error())
        .isEqualTo("temporarily_unavailable");
    assertThat(shop.refresh(first.refresh(), "tenant", "west").error()).isEqualTo("invalid_grant");
    clock.advanceSeconds(120);
    hook.allow("{'tier': 'basic'}");
    Tokens south =
        hook.holdingNoConnection(() -> shop.refresh(first.refresh(), "tenant", "south").tokens());
    Tokens repeated = shop.refresh(first.refresh(), "tenant", "south").tokens();
    Tokens later = shop.refresh(south.refresh(), "tenant", "south").tokens();

    assertThat(
            List.of(shop.introspect(first.access()).json(), shop.userInfo(first.access()).json()))
        .as("the token from before the switch")
        .allSatisfy(
            claims ->
                assertThat(claims)
                    .containsEntry("tier", "gold")
                    .containsEntry("north_only", true)
                    .containsEntry("tenant", "north"));
    for (Tokens tokens : List.of(south, repeated, later)) {
      assertThat(tokens.accessClaims())
          .containsEntry("tier", "basic")
          .doesNotContainKey("north_only");
    }
    assertThat(hook.receiver.each("/data/via"))
        .containsExactly("browser", "switch", "switch", "switch");
    assertThat(hook.receiver.each("/data/profile")).containsExactly("staff", "", "parent", "");
    hook.change("{'enabled': false}");
    assertThat(
            shop.refresh(later.refresh(), "tenant", "north", "profile", "staff")
                .tokens()
                .accessClaims())
        .doesNotContainKey("tier");
  }

  @Test
  void aDeviceIsAskedAboutAndLearnsOfARefusal() {
    node.apply(
        "clients: [{client_id: %s, token_endpoint_auth_method: none, scope: openid, grant_types: ['urn:ietf:params:oauth:grant-type:device_code']}]"
            .formatted(hook.key));
    Supplier<Reply> start =
        () ->
            node.post("/oauth2/device_authorization", "scope=openid&client_id=" + hook.key)
                .expect(200);
    Function<Reply, Reply> poll =
        codes ->
            node.post(
                "/oauth2/token",
                Http.encode(
                    Map.of(
                        "grant_type",
                        "urn:ietf:params:oauth:grant-type:device_code",
                        "client_id",
                        hook.key,
                        "device_code",
                        codes.text("device_code"))));
    Reply refused = start.get();
    Reply allowed = start.get();

    hook.deny("No televisions");
    Screen page =
        browser
            .open(refused.text("verification_uri_complete"))
            .signIn(node.user())
            .choose("decision", "allow");
    assertThat(page.text()).contains("No televisions", "start anew on the device");
    assertThat(poll.apply(refused).error()).isEqualTo("access_denied");

    hook.allow("{'tier': 'gold'}");
    Screen done =
        browser.open(allowed.text("verification_uri_complete")).choose("decision", "allow");
    assertThat(poll.apply(allowed).tokens().accessClaims()).containsEntry("tier", "gold");
    clock.advanceSeconds(180);
    done.reload();
    assertThat(hook.receiver.each("/data/via")).containsExactly("device", "device");
  }

  @Test
  void anAssertionIsAskedAboutOnlyIfTheBackendMayVouchForThePerson() throws Exception {
    Relying backend =
        new Relying(
            node,
            clock,
            "grant_types: ['urn:ietf:params:oauth:grant-type:jwt-bearer', refresh_token], assertion_tenants: [north], assertion_roles: [member]");
    String id = idOf(node.user(Fixture.NORTH));
    List<JWTBearerGrant> grants = new ArrayList<>();
    for (String subject : List.of(idOf(node.user("{tenant: north, roles: [admin]}")), id, id)) {
      grants.add(new JWTBearerGrant(Relying.sign(backend.key, backend.claims(subject))));
    }

    hook.deny("Not by this way");
    assertThat(backend.ask(grants.get(0)).text("error_description")).contains("may not vouch");
    assertThat(backend.ask(grants.get(1)).json())
        .containsEntry("error", "invalid_grant")
        .containsEntry("error_description", "Not by this way");
    assertThat(database.count("sessions where user_id = ?::uuid", id)).isZero();
    hook.allow("{'tier': 'gold'}");
    Tokens tokens = hook.holdingNoConnection(() -> backend.ask(grants.get(2)).tokens());

    assertThat(tokens.accessClaims()).containsEntry("tier", "gold");
    assertThat(backend.ask(Relying.refresh(tokens)).tokens().accessClaims())
        .containsEntry("tier", "gold");
    assertThat(hook.receiver.each("/data/via")).containsExactly("assertion", "assertion");
  }

  @Test
  void severalAreAskedInTurnUntilOneRefusesAndShareTheLimitOfClaims() {
    try (HookService second = new HookService("signin", node, otherNode)) {
      User user = node.user();
      hook.allow("{'a': 1, 'both': 'first'}");
      second.allow("{'b': 2, 'both': 'second'}");
      assertThat(shop.signIn(user).accessClaims())
          .containsEntry("a", 1)
          .containsEntry("b", 2)
          .containsEntry("both", "second");

      hook.allow("{'a': '" + "x".repeat(3000) + "'}");
      second.allow("{'b': '" + "x".repeat(3000) + "'}");
      assertThat(shop.open(browser).signIn(user).title()).isEqualTo(FAILED);
      assertThat(ops.get(second.route + "/failures").each("error"))
          .singleElement()
          .asString()
          .contains("hooks before", "4096");

      hook.deny("No");
      assertThat(shop.open(browser).title()).isEqualTo(DENIED);
      assertThat(second.receiver.calls).hasSize(2);
    }
  }

  @Test
  void onlySoManyCallsWaitAndTheNodeGoesOnServing() {
    Tokens tokens = signIn();
    hook.receiver.calls.clear();
    hook.receiver.hang();
    var waiting =
        CompletableFuture.supplyAsync(
            () -> Together.run(32, i -> shop.open(browser, "prompt", "none")));
    hook.receiver.await(32);

    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("temporarily_unavailable");
    shop.refresh(tokens.refresh()).tokens();
    node.get("/readyz").expect(200);
    assertThat(waiting).isNotDone();
    assertThat(hook.receiver.calls).hasSize(32);
    hook.receiver.answer();

    assertThat(waiting.join()).allMatch(screen -> screen.result().containsKey("code"));
    assertThat(ops.get(hook.route + "/failures").each("error"))
        .containsExactly("It was not called, because too many calls were waiting");
    assertThat(isSignedIn()).isTrue();
  }
}
