package dev.lintel.federation.gematik;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Insurer;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class GesundheitsIdTest extends UpstreamTest {
  @AutoClose private static Federation federation;

  private final Insurer insurer = federation.insurers().get(0);
  private final String person = key.replace("-", "");

  @BeforeAll
  static void startFederation() throws IOException {
    federation = new Federation(clock, 0);
    node.apply(
        "clients: [{client_id: health, client_secret: '${SECRET}', grant_types: [authorization_code, refresh_token], redirect_uris: '%s', scope: openid profile email health.insurance lintel:account}]"
            .formatted(App.CALLBACK));
  }

  @BeforeEach
  void enrol() {
    federation.reset();
    // Lintel waits a second and a half after a 401, and each test has a new provider.
    turnOn("NO_FIRST_401");
    Insurers.enrol(node, federation, key, "");
  }

  private Screen signIn(Screen picker) {
    Screen leaving = picker.alert().isEmpty() ? picker.choose("insurer", insurer.issuer()) : picker;
    return leaving.location() == null ? leaving : Insurers.signIn(leaving, person);
  }

  private void turnOn(String switches) {
    Stream.of(switches.split(" ")).map(Switch::valueOf).forEach(federation.switches()::add);
  }

  @Test
  void eachInsurerSignsInAfterTheFirst401AndTheListCanBeSearched() {
    federation.switches().clear();
    Screen picker = leave();
    assertThat(
            picker
                .browser()
                .open(picker.url() + "&q=s%C3%BCd")
                .html()
                .select("#insurers li:not([hidden])")
                .eachText())
        .containsExactly("Demo Gesundheitskasse Süd");
    assertThat(node.get("/upstream/" + key + "/insurers").each("organization_name")).hasSize(3);

    for (Insurer each : federation.insurers()) {
      int before = each.pushedRequests();
      String member = person + "at" + federation.insurers().indexOf(each);
      Tokens first = shop.tokens(Insurers.signIn(leave().choose("insurer", each.issuer()), member));
      assertThat(each.pushedRequests() - before).isEqualTo(2);
      assertThat(
              shop.tokens(Insurers.signIn(leave().choose("insurer", each.issuer()), member))
                  .userId())
          .isEqualTo(first.userId());
      assertThat(each.pushedRequests() - before).isEqualTo(3);
    }
    assertSetBack(leave().submit("insurer", upstream.issuer()), "That insurer is not available");
  }

  @ParameterizedTest
  @CsvSource({
    "high, VERSION_1_ONLY",
    "high, INLINE_KEYS",
    "high, NO_KEY_SET_TYP",
    "high, NO_TOKEN_TYP",
    "high, OTHER_TOKEN_TYP",
    "high, BRAINPOOL_KEY",
    "high, BRAINPOOL_KEY INLINE_KEYS",
    "high, OTHER_KEY_USE",
    "high, OTHER_AUTHORITY_HINTS",
    "high, MISSING_CLAIMS",
    "high, EMPTY_CLAIMS",
    "high, SILENT_SSO",
    "high, SUBSTANTIAL_WITH_CONSENT",
    "high, SUBSTANTIAL_WITH_CONSENT VERSION_1_ONLY",
    "substantial, SUBSTANTIAL_WITHOUT_CONSENT"
  })
  void whatInsurersMayDoStillSignsIn(String assurance, String switches) {
    Insurers.enrol(node, federation, key, "assurance: " + assurance);
    turnOn(switches);

    Screen end = signIn(leave());

    assertThat(end.alert()).as("%s", federation.refusals()).isEmpty();
    assertThat(shop.tokens(end).accessClaims()).containsEntry("login_method", key);
  }

  @ParameterizedTest
  @CsvSource({
    "GUEST, guest sign-in",
    "SUBSTANTIAL_WITHOUT_CONSENT, stronger",
    "SUBSTANTIAL_WITHOUT_CONSENT VERSION_1_ONLY, stronger",
    "CANCEL, cancelled",
    "MASTER_DOWN, cannot be reached",
    "INSURER_DOWN, cannot be reached",
    "UNVOUCHED_KEY, not be confirmed",
    "WRONG_KEY_SET_TYP, not be confirmed",
    "WRONG_MASTER_KEY, not be confirmed",
    "EXPIRED_DOCUMENTS, not be confirmed",
    "UNENCRYPTED_TOKEN, not be confirmed",
    "WRONG_ISS, not be confirmed",
    "WRONG_AUD, not be confirmed",
    "WRONG_NONCE, not be confirmed",
    "EXPIRED_TOKEN, not be confirmed",
    "FOREIGN_TOKEN_KEY, not be confirmed",
    "ALWAYS_401, not be confirmed",
    "WRONG_CALLBACK_ISS, not be confirmed"
  })
  void whatIsWrongLeadsBackToTheSignInPage(String switches, String message) {
    turnOn(switches);

    assertSetBack(signIn(leave(browser)), message);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }

  @Test
  void anInsurerThatIsDelistedOrIgnoresWhatWasAskedIsRefused() {
    Insurers.enrol(node, federation, key, "assurance: high-only");
    turnOn("SUBSTANTIAL_WITH_CONSENT IGNORE_ESSENTIAL_ACR");
    assertSetBack(signIn(leave()), "stronger");

    federation.switches().clear();
    turnOn("SILENT_SSO");
    assertSetBack(signIn(leave("prompt", "login")), "not be confirmed");

    federation.switches().clear();
    turnOn("DELISTED");
    clock.advance(Duration.ofHours(13));
    assertSetBack(leave().submit("insurer", insurer.issuer()), "That insurer is not available");
  }

  @Test
  void anOutageOfTheMasterIsBridgedForLessThanADay() {
    shop.tokens(signIn(leave()));
    turnOn("MASTER_DOWN");

    clock.advance(Duration.ofHours(13));
    assertThat(signIn(leave()).result()).containsKey("code");
    clock.advance(Duration.ofHours(12));
    assertSetBack(signIn(leave()), "cannot be reached");
  }

  @Test
  void aGuestOpensOnlyAnAccountThatHasTheirInsuranceNumber() {
    Insurers.enrol(node, federation, key, "guests: match");
    turnOn("GUEST");
    assertSetBack(signIn(leave()), "guest sign-in");

    federation.switches().clear();
    UUID id = shop.tokens(signIn(leave())).userId();
    turnOn("GUEST");
    assertThat(shop.tokens(signIn(leave())).userId()).isEqualTo(id);
  }

  @Test
  void theInsuranceNumberIsSealedAndNeedsItsScope() {
    App health = node.app("health");
    Tokens tokens =
        health.tokens(
            signIn(
                health.open(
                    browser, "provider", key, "scope", "openid profile email health.insurance")));
    String number = health.userInfo(tokens.access()).text("insurance_number");

    Api.admin(node)
        .post(
            "/impersonations",
            "{'user_id': '%s', 'client_id': 'health', 'reason': 'support', 'scope': 'openid health.insurance'}",
            tokens.userId())
        .expect(400);
    assertThat(
            new Api(
                    node,
                    health.tokens(health.open(browser, "scope", "openid lintel:account")).access())
                .get("/me/export")
                .expect(200)
                .body())
        .doesNotContain(number);
    assertThat(number).matches("Z\\d{9}");
    assertThat(tokens.accessClaims().toString()).doesNotContain(number, "Testperson", "@");
    assertThat(
            health
                .userInfo(health.tokens(health.open(browser, "scope", "openid profile")).access())
                .body())
        .contains("Testperson")
        .doesNotContain(number);
    assertThat(
            database.column(
                "select i::text from identities i union all select u::text from users u union all select a::text from audit_events a"))
        .noneMatch(
            row ->
                row.contains(number)
                    || row.contains(HexFormat.of().formatHex(number.getBytes(UTF_8))));
  }

  @Test
  void tokensLastFiveMinutesAndTenIdleMinutesEndTheGrantAndTheSession() {
    Tokens tokens = shop.tokens(signIn(leave(browser, "scope", "openid offline_access")));
    assertThat(((Number) tokens.accessClaims().get("exp")).longValue())
        .isEqualTo(clock.instant().getEpochSecond() + 300);

    for (int i = 0; i < 2; i++) {
      clock.advanceSeconds(599);
      tokens = shop.refresh(tokens.refresh()).expect(200).tokens();
    }
    clock.advanceSeconds(600);

    assertThat(shop.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }

  @Test
  void anAppFinishesWithoutACookieAndLeavesNoSessionBehind() {
    Insurers.enrol(node, federation, key, "app_redirect_uri: 'https://client.example/insurer'");
    App app = node.app("public");

    String appLink =
        Insurers.callback(
            app.open(
                node.browser(),
                "provider",
                key,
                "idp_iss",
                insurer.issuer(),
                "redirect_uri",
                "com.example.app:/callback"),
            person);
    assertThat(appLink).startsWith("https://client.example/insurer?");
    Screen end =
        browser.open(
            appLink.replace(
                "https://client.example/insurer",
                node.issuer() + "/upstream/" + key + "/callback"));

    assertThat(app.tokens(end, "redirect_uri", "com.example.app:/callback").accessClaims())
        .containsEntry("login_method", key);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }

  @Test
  void signInsGoOnWhileBothSidesReplaceTheirKeys() {
    Set<Object> signers = new HashSet<>();
    Set<UUID> people = new HashSet<>();
    for (int step = 0; step < 9; step++) {
      signers.add(
          Tokens.part(node.get("/upstream/" + key + "/.well-known/openid-federation").body(), 0)
              .get("kid"));
      Screen end = signIn(leave());
      assertThat(end.alert()).as("step %d: %s", step, federation.refusals()).isEmpty();
      people.add(shop.tokens(end).userId());
      insurer.rotateTokenKey();
      clock.advance(Duration.ofDays(step == 0 ? 0 : 60).plusMinutes(2));
    }

    assertThat(signers).hasSize(2);
    assertThat(people).hasSize(1);
  }

  @Test
  void aCodeThatNeedsGesundheitsIdIsRedeemedAfterSuchASignIn() {
    Organisation tenant = Organisation.create(node);
    String code =
        Api.admin(node)
            .post(tenant.route("/access-codes"), "{'plan': 'diga', 'require_gesundheitsid': true}")
            .at("/items/0/code")
            .asString();

    Tokens tokens = shop.tokens(signIn(leave("scope", "openid lintel:account")));

    assertThat(
            new Api(node, tokens.access())
                .post("/me/activation", "{'code': '%s'}", code)
                .text("state"))
        .isEqualTo("service_started");
  }

  @Test
  void anAppsReturnShowsAPageOnlyInTheBrowserThatLeft() {
    node.apply(
        "clients: [{client_id: diga, token_endpoint_auth_method: none, redirect_uris: 'com.example.diga:/callback', require_activation: true}]");
    String url =
        node.app("diga")
            .url(
                "provider",
                key,
                "idp_iss",
                insurer.issuer(),
                "redirect_uri",
                "com.example.diga:/callback");
    Browser stranger = node.browser();

    assertThat(stranger.open(Insurers.callback(browser.open(url), person)).error())
        .isEqualTo("interaction_required");
    assertThat(stranger.cookies.keySet()).noneMatch(name -> name.contains("session"));
    assertThat(Insurers.signIn(browser.open(url), person).title())
        .isEqualTo("Enter your access code");
  }

  @Test
  void anAccountHasOneInsuredPersonAndAnotherAppDoesNotKeepTheirSessionAlive() {
    Tokens byPassword = shop.tokens(shop.open(browser).signIn(node.user()));
    String page = node.issuer() + "/account/providers";
    signIn(browser.open(page).choose("provider", key));
    Screen picker = browser.open(page).choose("provider", key);
    assertThat(
            Insurers.signIn(picker.choose("insurer", insurer.issuer()), "child" + person).alert())
        .contains("another insured person");

    assertThat(shop.tokens(signIn(leave(browser))).userId()).isEqualTo(byPassword.userId());
    clock.advanceSeconds(599);
    shop.refresh(byPassword.refresh()).expect(200);
    clock.advanceSeconds(1);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }
}
