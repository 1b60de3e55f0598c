package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SecondFactorTest extends ServerTest {
  private static final String ASKED = "Confirm that it is you";
  private static final String SETUP = "Set up an authenticator app";

  private final User user = node.user();
  private AuthenticatorApp phone;
  private List<String> recoveryCodes;

  @BeforeAll
  static void policies() {
    node.apply(
        """
        tenants:
          - {slug: bank, require_second_factor: true}
          - {slug: codes-only, login_methods: [email_code]}
        clients:
          - &strict {client_id: strict, client_secret: "${SECRET}", require_second_factor: true,
                     redirect_uris: "https://client.example/callback"}
          - {<<: *strict, client_id: passwords-only, require_second_factor: false, login_methods: password}
        """);
  }

  @Test
  void theTestsAppGivesTheCodesOfRfc6238() {
    var app = new AuthenticatorApp("GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ");
    assertThat(app.code(Instant.ofEpochSecond(59))).isEqualTo("287082");
    assertThat(app.code(Instant.ofEpochSecond(1111111109))).isEqualTo("081804");
  }

  @Test
  void aClientThatDemandsOneHasItSetUpAndTheTokensSaySo() {
    App strict = node.app("strict");
    Tokens tokens = strict.tokens(setUp(strict.open(browser).signIn(user)));

    assertThat(recoveryCodes).hasSize(10).doesNotHaveDuplicates();
    assertThat(tokens.idClaims())
        .containsEntry("acr", "2")
        .containsEntry("amr", List.of("pwd", "otp", "mfa"))
        .containsEntry("login_method", "password");
    assertThat(database.dump()).doesNotContain(phone.key().replace(" ", ""), recoveryCodes.get(0));
  }

  @Test
  void stepUpAsksOnlyForWhatIsMissingAndReplacesTheCookie() {
    assertThat(shop.tokens(shop.open(browser).signIn(user)).idClaims()).containsEntry("acr", "1");
    Browser thief = node.browser();
    thief.cookies.putAll(browser.cookies);
    assertThat(shop.open(browser, "acr_values", "2", "prompt", "none").error())
        .isEqualTo("interaction_required");

    assertThat(shop.tokens(setUp(shop.open(browser, "acr_values", "2"))).idClaims())
        .containsEntry("acr", "2");
    assertThat(shop.open(thief, "prompt", "none").error()).isEqualTo("login_required");
  }

  @Test
  void anOldSessionCannotSetOneUp() {
    shop.open(browser).signIn(user);
    clock.advanceSeconds(601);

    Screen page = shop.open(browser, "acr_values", "2");
    assertThat(page.text()).contains("sign in again");
    assertThat(page.signIn(user).title()).isEqualTo(SETUP);
  }

  @Test
  void onceSetUpThePasswordAloneOpensNothing() {
    enrol();
    Browser other = node.browser();

    assertThat(shop.open(other).signIn(user).title()).isEqualTo(ASKED);
    assertThat(blog.open(other, "prompt", "none").error()).isEqualTo("login_required");
    assertThat(other.open(node.issuer() + "/account").title()).isEqualTo(ASKED);
    assertThat(other.open(node.issuer() + "/account/authenticator").title()).isEqualTo(ASKED);
  }

  @Test
  void aSetUpPageOpenedEarlierDoesNotReplaceTheFactor() {
    Screen early = shop.open(node.browser(), "acr_values", "2").signIn(user);
    enrol();

    assertThat(early.submit("code", AuthenticatorApp.from(early).code(clock.instant())).title())
        .isEqualTo(ASKED);
  }

  @Test
  void aCodeIsAcceptedOnceEvenOnTwoNodesAtOnce() {
    enrol();
    List<Screen> pages =
        IntStream.range(0, 4)
            .mapToObj(i -> shop.open((i % 2 == 0 ? node : otherNode).browser()).signIn(user))
            .toList();
    String code = phone.code(clock.instant());

    assertThat(Together.run(4, i -> pages.get(i).submit("code", code)))
        .filteredOn(page -> !ASKED.equals(page.title()))
        .singleElement()
        .satisfies(page -> assertThat(page.result()).containsKey("code"));
  }

  @Test
  void aRecoveryCodeStandsInOnce() {
    enrol();
    String code = recoveryCodes.get(3);

    assertThat(shop.open(node.browser()).signIn(user).submit("code", " " + code + " ").result())
        .containsKey("code");
    assertThat(shop.open(node.browser()).signIn(user).submit("code", code).alert())
        .contains("used already");
  }

  @Test
  void guessingIsPausedAndSigningInAgainDoesNotResetIt() {
    enrol();
    for (int i = 0; i < 5; i++) {
      shop.open(node.browser()).signIn(user).submit("code", "00000" + i);
    }

    assertThat(shop.open(node.browser()).signIn(user).submit("code", recoveryCodes.get(0)).title())
        .isEqualTo(ASKED);
    clock.advanceSeconds(61);
    assertThat(shop.open(node.browser()).signIn(user).submit("code", recoveryCodes.get(0)).result())
        .containsKey("code");
  }

  @Test
  void twentyWrongCodesEndTheDayAndTheOwnerIsTold() {
    enrol();
    mailbox.next(user.email());
    for (int i = 0; i < 20; i++) {
      shop.open(node.browser()).signIn(user).submit("code", "000000");
      clock.advanceSeconds(i < 4 ? 0 : 901);
    }

    assertThat(
            shop.open(node.browser())
                .signIn(user)
                .submit("code", phone.code(clock.instant()))
                .title())
        .isEqualTo(ASKED);
    assertThat(mailbox.next(user.email()).subject()).contains("Wrong codes");
    clock.advanceSeconds(86_400);
    assertThat(
            shop.open(node.browser())
                .signIn(user)
                .submit("code", phone.code(clock.instant()))
                .result())
        .containsKey("code");
  }

  @Test
  void anAdministratorRemovesLostFactors() {
    UUID id = shop.signIn(user).userId();
    enrol();

    assertThat(Api.admin(node).send("DELETE", "/users/{id}/factors", null, id).status())
        .isEqualTo(204);

    assertThat(isSignedIn()).isFalse();
    assertThat(shop.signIn(user).idClaims()).containsEntry("acr", "1");
  }

  @Test
  void recoveryEndsInTheSecondFactor() {
    enrol();
    mailbox.next(user.email());

    Screen page = shop.open(node.browser()).follow("Forgot").submit("username", user.email());
    page =
        page.submit("code", mailbox.next(user.email()).code())
            .submit("password", "a wholly new phrase");

    assertThat(page.title()).isEqualTo(ASKED);
    assertThat(shop.tokens(page.submit("code", phone.code(clock.instant()))).idClaims())
        .containsEntry("acr", "2");
  }

  @Test
  void neitherThePickerNorARefreshGetsRoundAStricterTenant() {
    User member = node.user(Fixture.NORTH, "{tenant: bank}", "{tenant: codes-only}");
    Tokens north = shop.tokens(shop.open(browser).signIn(member).choose("tenant", "north"));

    assertThat(shop.refresh(north.refresh(), "tenant", "bank").error()).isNotNull();
    assertThat(shop.refresh(north.refresh(), "tenant", "codes-only").error()).isNotNull();
    assertThat(shop.open(browser, "tenant", "bank").title()).isEqualTo(SETUP);
    assertThat(shop.open(node.browser()).signIn(member).choose("tenant", "bank").title())
        .isEqualTo(SETUP);
    assertThat(shop.refresh(north.refresh()).status()).isEqualTo(200);
  }

  @Test
  void aTenantsMethodsAreOfferedOnceItIsKnown() {
    User member = node.user("{tenant: codes-only}");

    Screen page = shop.open(browser).signIn(member);
    assertThat(page.text()).contains("not allowed here");
    assertThat(page.html().select("#password")).isEmpty();
    page = page.follow("code by mail").submit("email", member.email());

    assertThat(shop.tokens(page.submit("code", mailbox.next(member.email()).code())).accessClaims())
        .containsEntry("tenant", "codes-only")
        .containsEntry("login_method", "email_code");
  }

  @Test
  void clientAndTenantWithNoMethodInCommonRefuse() {
    Screen page = node.app("passwords-only").open(browser);

    assertThat(page.text()).doesNotContain("code by mail", "passkey");
    assertThat(page.signIn(node.user("{tenant: codes-only}")).error()).isEqualTo("access_denied");
  }

  private void enrol() {
    setUp(shop.open(browser, "acr_values", "2").signIn(user));
    clock.advanceSeconds(60);
  }

  private Screen setUp(Screen page) {
    assertThat(page.title()).isEqualTo(SETUP);
    phone = AuthenticatorApp.from(page);
    Screen again = page.submit("code", "12345");
    assertThat(AuthenticatorApp.from(again)).isEqualTo(phone);
    Screen codes = again.submit("code", phone.code(clock.instant()));
    recoveryCodes = codes.html().select(".codes code").eachText();
    return codes.choose("decision", "allow");
  }
}
