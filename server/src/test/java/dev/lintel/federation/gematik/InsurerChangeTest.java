package dev.lintel.federation.gematik;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Insurer;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The same person and insurance number, with a new issuer and subject. */
@Tag("slow")
class InsurerChangeTest extends UpstreamTest {
  private static final String ASKED = "Have you changed your health insurer?";
  private static final String OPEN = "Continue with my account";
  private static final String SIGN_IN = "Sign in to my account";
  private static final String NEW = "Start with a new";
  private static final String APP = "com.example.app:/callback";

  @AutoClose private static Federation federation;

  private final Insurer former = federation.insurers().get(0);
  private final Insurer present = federation.insurers().get(1);
  private final String person = key.replace("-", "");
  private final Api admin = Api.admin(node);

  @BeforeAll
  static void startFederation() throws IOException {
    federation = new Federation(clock, 0);
    node.apply(
        "clients: [{client_id: insured, client_secret: '${SECRET}', redirect_uris: '%s', scope: openid health.insurance}]"
            .formatted(App.CALLBACK));
  }

  @BeforeEach
  void enrol() {
    federation.reset();
    federation.switches().add(Switch.NO_FIRST_401);
    Insurers.enrol(node, federation, key, "");
  }

  private Screen at(Insurer insurer, Screen picker) {
    return Insurers.signIn(picker.choose("insurer", insurer.issuer()), person);
  }

  private Screen at(Insurer insurer) {
    return at(insurer, leave());
  }

  private UUID accountWithoutAddress() {
    UUID id = shop.tokens(at(former)).userId();
    clock.advanceSeconds(1);
    return id;
  }

  private UUID accountOf(User user) {
    UUID id = shop.tokens(shop.open(browser).signIn(user)).userId();
    at(former, account(browser, "/providers").choose("provider", key));
    clock.advanceSeconds(1);
    return id;
  }

  private List<String> links() {
    return database.column(
        "select user_id::text from identities where provider = '%s'".formatted(key));
  }

  private Screen asked(Screen screen, String button) {
    assertThat(screen.title()).isEqualTo(ASKED);
    assertThat(screen.html().select("button[value=existing]").text()).isEqualTo(button);
    return screen;
  }

  @Test
  void anAccountThatOnlyTheFormerInsurerOpenedGoesOnWithTheNewOne() {
    UUID id = accountWithoutAddress();
    App app = node.app("insured");

    Screen page =
        asked(
            at(present, app.open(browser, "provider", key, "scope", "openid health.insurance")),
            OPEN);
    assertThat(links()).hasSize(1);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
    Tokens tokens = app.tokens(page.reload().press(OPEN));

    assertThat(tokens.userId()).isEqualTo(id);
    assertThat(app.userInfo(tokens.access()).text("insurer_id")).isEqualTo("100000002");
    assertThat(shop.tokens(at(present)).userId()).isEqualTo(id);
    assertThat(
            database.column("select action from audit_events where user_id = '%s'".formatted(id)))
        .containsOnlyOnce("identity.matched");
  }

  @Test
  void anAccountWithAWayInOfItsOwnMustBeSignedInToAndIsNotDescribed() {
    User user = node.user();
    UUID id = accountOf(user);
    App app = node.app("insured");

    Screen page =
        asked(
            at(
                present,
                app.open(node.browser(), "provider", key, "scope", "openid health.insurance")),
            SIGN_IN);
    Screen form = page.press(SIGN_IN);

    assertThat(page.reply().body() + form.reply().body())
        .doesNotContain(user.email(), former.name(), id.toString(), "Kim");
    assertThat(form.text()).contains("your new GesundheitsID", "your former insurer");
    assertThat(links()).hasSize(1);
    Tokens tokens = app.tokens(form.signIn(user));
    assertThat(tokens.userId()).isEqualTo(id);
    assertThat(tokens.accessClaims()).containsEntry("login_method", key);
    assertThat(app.userInfo(tokens.access()).text("insurer_id")).isEqualTo("100000002");
    assertThat(shop.tokens(at(present)).userId()).isEqualTo(id);
  }

  @Test
  void signingInToAnotherAccountLinksNothing() {
    accountOf(node.user());

    shop.tokens(at(present).press(SIGN_IN).signIn(node.user()));

    assertThat(links()).hasSize(1);
  }

  @Test
  void whereTheNumberMayNotOpenTheAccountTheFormerInsurerStillDoes() {
    Insurers.enrol(node, federation, key, "insurer_change: sign-in");
    UUID id = accountWithoutAddress();

    Screen picker = asked(at(present), SIGN_IN).press(SIGN_IN).press("Sign in with GesundheitsID");

    assertThat(shop.tokens(at(former, picker)).userId()).isEqualTo(id);
    assertThat(shop.tokens(at(present)).userId()).isEqualTo(id);
  }

  @Test
  void anotherGivenNameNeedsStaffWhoFindTheAccountByThePagesReference() {
    UUID id = accountWithoutAddress();
    admin.patch("/users/" + id, "{'given_name': 'Twin'}").expect(200);

    Screen page = asked(at(present), SIGN_IN);
    String reference = page.html().select("code").text();

    assertThat(admin.get("/audit-events?trace_id=" + reference).expect(200).body())
        .contains(id.toString());
    String address = person + "@post.example";
    admin.patch("/users/" + id, "{'email': '%s', 'email_verified': true}", address).expect(200);
    assertThat(shop.tokens(byCode(at(present).press(SIGN_IN), address)).userId()).isEqualTo(id);
    assertThat(links()).containsExactly(id.toString(), id.toString());
  }

  @Test
  void whatTheAccountGainsWhileThePageIsOpenCounts() {
    UUID id = accountWithoutAddress();
    Screen page = asked(at(present), OPEN);
    admin
        .patch("/users/" + id, "{'email': '%s@post.example', 'email_verified': true}", person)
        .expect(200);

    assertThat(page.press(OPEN).title()).isEqualTo("Sign in");
    assertThat(links()).hasSize(1);
  }

  @Test
  void singleSignOnAtTheInsurerIsNotEnough() {
    UUID id = accountWithoutAddress();
    federation.switches().add(Switch.SILENT_SSO);
    Screen leaving = asked(at(present), OPEN).press(OPEN);
    assertThat(present.lastPushedRequest()).containsEntry("prompt", "login");
    assertThat(links()).hasSize(1);

    federation.switches().remove(Switch.SILENT_SSO);
    assertThat(shop.tokens(Insurers.signIn(leaving, person)).userId()).isEqualTo(id);
  }

  @Test
  void aNewAccountIsThePersonsChoiceAndOfTwoNeitherOpensByNumber() {
    UUID first = accountWithoutAddress();

    UUID second = shop.tokens(at(present).press(NEW)).userId();

    assertThat(second).isNotEqualTo(first);
    Screen picker =
        asked(at(federation.insurers().get(2)), SIGN_IN)
            .press(SIGN_IN)
            .press("Sign in with GesundheitsID");
    assertThat(shop.tokens(at(present, picker)).userId()).isEqualTo(second);
  }

  @Test
  void anEntryThatMakesNoAccountsOffersOnlyTheOldOne() {
    UUID id = accountWithoutAddress();
    Insurers.enrol(node, federation, key, "create_accounts: false");
    assertThat(at(present).choices("decision")).containsExactly("existing");

    assertSetBack(at(present).submit("decision", "new"), "no account");
    assertThat(shop.tokens(at(present).press(OPEN)).userId()).isEqualTo(id);
  }

  @Test
  void aDisabledAccountIsNotLeftBehindByChangingInsurer() {
    UUID id = accountWithoutAddress();
    Screen page = at(present);
    admin.patch("/users/" + id, "{'status': 'disabled'}").expect(200);

    assertSetBack(page.press(NEW), "disabled");
    assertSetBack(at(present), "disabled");
    assertThat(links()).hasSize(1);
  }

  @Test
  void thePageWorksInOneBrowserOnceAndForTenMinutes() {
    accountWithoutAddress();
    Screen page = at(present);
    Screen elsewhere = new Screen(browser, page.url(), page.reply());

    assertThat(elsewhere.reload().title()).isEqualTo("Sign in");
    assertThat(elsewhere.press(OPEN).title()).isEqualTo("Sign in");
    clock.advanceSeconds(601);
    assertSetBack(page.press(OPEN), "too long");
    assertThat(links()).hasSize(1);

    Screen again = at(present);
    shop.tokens(again.press(OPEN));
    again.browser().cookies.keySet().removeIf(name -> name.contains("session"));
    again.press(NEW);
    assertThat(shop.open(again.browser(), "prompt", "none").error()).isEqualTo("login_required");
    assertThat(links()).hasSize(2);
  }

  @Test
  void anAppWithoutTheBrowserGetsNoAccountAndLearnsNothing() {
    UUID id = accountWithoutAddress();
    App app = node.app("public");
    String url = app.url("provider", key, "idp_iss", present.issuer(), "redirect_uri", APP);

    Screen end = node.browser().open(Insurers.callback(browser.open(url), person));
    assertThat(end.error()).isEqualTo("interaction_required");
    assertThat(end.result().get("error_description"))
        .doesNotContainIgnoringCase("insur")
        .doesNotContain("account");
    assertThat(links()).hasSize(1);

    Screen page = asked(Insurers.signIn(browser.open(url), person), OPEN);
    assertThat(app.tokens(page.press(OPEN), "redirect_uri", APP).userId()).isEqualTo(id);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }

  @Test
  void someoneWithAnotherNumberOrWithoutOneIsNotAsked() {
    UUID id = accountWithoutAddress();

    assertThat(
            shop.tokens(
                    Insurers.signIn(leave().choose("insurer", present.issuer()), "child" + person))
                .userId())
        .isNotEqualTo(id);
    federation.switches().add(Switch.MISSING_CLAIMS);
    assertThat(shop.tokens(at(present)).userId()).isNotEqualTo(id);
  }
}
