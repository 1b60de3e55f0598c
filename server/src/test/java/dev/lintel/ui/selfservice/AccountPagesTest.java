package dev.lintel.ui.selfservice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.testing.Api;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountPagesTest extends ServerTest {
  private static final String OVERVIEW = "Your account";

  private final User user = node.user(Fixture.NORTH);

  @Test
  void aVisitorSignsInAndComesBack() {
    Screen page = open("").signIn(user);

    assertThat(page.title()).isEqualTo(OVERVIEW);
    assertThat(page.text()).contains(user.email(), "North", "This device");
  }

  @Test
  void theProfileKeepsWhatWasTypedAndReachesApps() {
    Screen page =
        open("/profile").signIn(user).submit("given_name", "<b>\"Jo\"", "zoneinfo", "Mars");
    assertThat(page.html().expectFirst("[name=given_name]").val()).isEqualTo("<b>\"Jo\"");
    assertThat(page.text()).contains("Europe/Berlin");

    page =
        page.submit(
            "given_name", "<b>\"Jo\"", "zoneinfo", "europe/vienna", "address.locality", "Graz");

    assertThat(page.text()).contains("Saved.", "<b>\"Jo\"");
    assertThat(shop.userInfo(shop.signIn(user, "scope", "openid profile address").access()).json())
        .containsEntry("zoneinfo", "Europe/Vienna")
        .containsEntry("address", Map.of("locality", "Graz"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"/password", "/authenticator", "/passkeys", "/email", "/data"})
  void whatSecuresTheAccountNeedsAFreshSignIn(String route) {
    String title = open(route).signIn(user).title();
    clock.advanceSeconds(601);

    assertThat(open("").title()).isEqualTo(OVERVIEW);
    assertThat(open(route).signIn(user).title()).isEqualTo(title).isNotEqualTo(OVERVIEW);
  }

  @Test
  void aFormChangesNothingWithoutItsTokenFromAnotherBrowserOrWhenStale() {
    Screen form = open("/password").signIn(user);
    Screen foreign = node.browser().open(node.issuer() + "/account/password").signIn(node.user());

    form.submit("token", null, "password", "a wholly new phrase");
    form.submit("token", foreign.hiddenFields().get("token"), "password", "a wholly new phrase");
    clock.advanceSeconds(601);
    form.submit("password", "a wholly new phrase");

    assertThat(shop.open(node.browser()).signIn(user).result()).containsKey("code");
  }

  @Test
  void aNewPasswordSignsOutTheOtherDevices() {
    Tokens elsewhere = shop.signIn(user);
    Screen form = open("/password").signIn(user);

    assertThat(form.submit("password", user.password()).reply().status()).isEqualTo(400);
    assertThat(form.submit("password", "a wholly new phrase").text()).contains("Saved.");

    assertThat(shop.refresh(elsewhere.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(mailbox.next(user.email()).subject()).contains("changed");
    assertThat(shop.open(node.browser()).signIn(user.email(), "a wholly new phrase").result())
        .containsKey("code");
  }

  @Test
  void anAuthenticatorIsSetUpAndTurnedOff() {
    Screen setup = open("/authenticator").signIn(user);
    Screen codes = setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    assertThat(codes.html().select(".codes code")).hasSize(10);
    Browser other = node.browser();
    assertThat(shop.open(other).signIn(user).title()).isEqualTo("Confirm that it is you");

    Screen question = open("/authenticator").choose("action", "remove");
    assertThat(question.text()).contains("Turn off the authenticator app?", user.email());
    assertThat(
            database.count(
                "authenticators join users on id = user_id where email = ?", user.email()))
        .isOne();
    question.submit();

    assertThat(shop.open(other, "prompt", "none").error()).isEqualTo("login_required");

    assertThat(shop.open(node.browser()).signIn(user).result()).containsKey("code");
  }

  @Test
  void devicesAndAppsAreEndedButOnlyOnesOwn() {
    Tokens elsewhere = shop.signIn(user);
    Tokens stranger = shop.signIn(node.user());
    Tokens here = blog.tokens(blog.open(browser).signIn(user));

    open("").submitTo("/devices/end", "id", (String) stranger.idClaims().get("sid"));
    open("").submitTo("/devices/end", "id", (String) elsewhere.idClaims().get("sid"));
    assertThat(shop.isActive(stranger.access())).isTrue();
    assertThat(shop.isActive(elsewhere.access())).isFalse();
    assertThat(blog.isActive(here.access())).isTrue();

    open("").submitTo("/apps/end", "id", "blog");
    assertThat(blog.isActive(here.access())).isFalse();
  }

  @Test
  void aNewAddressIsConfirmedThereAndTheOldOneCanUndoIt() {
    String address = User.fresh().email();
    Screen page = open("/email").signIn(user).submit("email", address);
    assertThat(page.submit("code", mailbox.next(address).code()).text())
        .contains("Saved.", address);
    String link = undoLink();

    node.browser().open(link);
    assertThat(open("").text()).contains(address);
    Screen offer = node.browser().open(link);
    assertThat(offer.submit().title()).isEqualTo("The change is undone");

    assertThat(isSignedIn()).isFalse();
    assertThat(database.count("users where email = ?", user.email())).isOne();
    assertThat(shop.open(node.browser()).signIn(user).alert()).isNotEmpty();
    assertThat(node.browser().post(offer.action(), offer.hiddenFields()).title())
        .isEqualTo("This link no longer works");
  }

  @Test
  void aMailboxAloneCannotUndoTheAuthenticatorAway() {
    Screen setup = open("/authenticator").signIn(user);
    setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
    mailbox.next(user.email());
    moveTo(User.fresh().email());

    node.browser().open(undoLink()).submit();

    Screen page = shop.open(node.browser()).follow("code by mail").submit("email", user.email());
    assertThat(page.submit("code", mailbox.next(user.email()).code()).title())
        .isEqualTo("Confirm that it is you");
  }

  @Test
  void aLaterLinkUndoesTheEarlierChangesToo() {
    open("").signIn(user);
    moveTo(User.fresh().email());
    String first = undoLink();
    moveTo(user.email());
    moveTo(User.fresh().email());

    node.browser().open(undoLink()).submit();

    assertThat(node.browser().open(first).title()).isEqualTo("This link no longer works");
  }

  @Test
  void anAddressThatWasNeverProvedGetsNoLink() {
    node.apply(user.manifest("").replace("email_verified: true", "email_verified: false"));
    UUID id = shop.tokens(shop.open(browser).signIn(user)).userId();

    moveTo(User.fresh().email());

    assertThat(database.count("contact_changes where user_id = ?", id)).isZero();
  }

  @Test
  void aPasswordChangeUnderWayDoesNotOutliveAForcedReset() {
    UUID id = shop.signIn(user).userId();
    Screen form = open("/password").signIn(user);
    Api admin = Api.admin(node);

    Together.run(
        2,
        i -> {
          if (i == 0) {
            return form.submit("password", "the intruder's phrase").reply();
          }
          // As long as one hash takes, so that the change has passed the gate.
          shop.open(node.browser()).signIn(user.email(), "wrong");
          return admin.send("POST", "/users/{id}/password-reset", null, id);
        });

    assertThat(shop.open(node.browser()).signIn(user.email(), "the intruder's phrase").alert())
        .isNotEmpty();
  }

  @Test
  void anotherAccountsAddressLooksTheSameAndGetsNoCode() {
    User other = node.user();
    String free = User.fresh().email();
    Screen form = open("/email").signIn(user);

    String taken = form.submit("email", other.email()).text();
    assertThat(form.submit("email", free).text()).isEqualTo(taken.replace(other.email(), free));
    mailbox.next(free);
    assertThat(mailbox.all(other.email())).isEmpty();
  }

  @Test
  void theExportHasTheDataAndNoSecret() {
    Reply file = open("/data").signIn(user).submitTo("/export").reply();

    assertThat(file.json()).containsKeys("account", "devices", "apps", "legal_decisions");
    assertThat(file.body()).contains(user.email(), "north").doesNotContain("argon2");
  }

  @Test
  void deletionEndsEverythingAtOnceAndAnonymisesLater() {
    Tokens tokens = shop.signIn(user);
    Screen form = open("/data").signIn(user);
    assertThat(form.submitTo("/delete").text()).contains("Tick the box");

    assertThat(form.submitTo("/delete", "sure", "on").title()).isEqualTo("Your account is deleted");

    assertThat(shop.isActive(tokens.access())).isFalse();
    node.apply(user.manifest("locale: de"));
    assertThat(shop.open(node.browser()).signIn(user).alert()).isNotEmpty();
    AccountDeletions closures = node.application().service(AccountDeletions.class);
    closures.anonymiseDue();
    assertThat(database.count("users where email = ?", user.email())).isOne();
    clock.advance(Duration.ofDays(30));
    closures.anonymiseDue();
    Together.eventually(
        "this call or the job has done it",
        () -> database.count("users where email = ?", user.email()) == 0);
    assertThat(database.rows("select * from users where id = ?", tokens.userId()).toString())
        .contains("deleted")
        .doesNotContain(user.username(), "Kim", "Berg");
  }

  private void moveTo(String address) {
    Screen page = open("/email").submit("email", address);
    assertThat(page.submit("code", mailbox.next(address).code()).text()).contains("Saved.");
  }

  private String undoLink() {
    return Jsoup.parse(mailbox.next(user.email()).html()).expectFirst("a").attr("href");
  }

  private Screen open(String route) {
    return browser.open(node.issuer() + "/account" + route);
  }
}
