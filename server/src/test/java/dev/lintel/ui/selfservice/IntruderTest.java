package dev.lintel.ui.selfservice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SecurityKey;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Someone else has been in the account, and the owner throws them out. */
class IntruderTest extends ServerTest {
  private static final String NEW = "plinth marmalade 42";

  private final User user = node.user();
  private final Browser intruder = node.browser();
  private final SecurityKey key = new SecurityKey();

  @Test
  void theWarningSaysWhatWasAddedAndItsLinkRemovesThatButNothingOlder() {
    SecurityKey owners = new SecurityKey();
    Screen codes = owners.add(open(browser, "/passkeys").signIn(user));
    mailbox.next(user.email());
    clock.advance(Duration.ofDays(9));
    List<String> stolen = codes.html().select(".codes code").eachText();
    open(intruder, "/passkeys").signIn(user).follow("Lost it?").submit("code", stolen.get(0));
    key.add(open(intruder, "/passkeys"));

    Screen offer = node.browser().open(mailbox.next(user.email(), "A passkey was added").link());

    assertThat(offer.html().select("li:contains(passkey)")).hasSize(1);
    offer.submit();
    assertThat(shop.open(intruder, "prompt", "none").error()).isEqualTo("login_required");
    assertThat(key.use(shop.open(intruder)).alert()).contains("not accepted");
    assertThat(shop.open(intruder).signIn(user).alert()).isNotEmpty();
    assertThat(owners.use(open(node.browser(), "/passkeys")).text())
        .contains("Unused recovery codes: 0");
  }

  @Test
  void theFirstWarningStillWorksAfterAResetAndTheOwnerThenOpensEverything() {
    key.add(open(intruder, "/passkeys").signIn(user));
    String link = mailbox.next(user.email()).link();
    reset(NEW);

    node.browser().open(link).submit();

    assertThat(key.use(shop.open(intruder)).alert()).contains("not accepted");
    assertThat(open(reset("another plinth 77").browser(), "/passkeys").title())
        .isEqualTo("Passkeys");
  }

  @Test
  void aLinkAlsoUndoesWhatCameAfterItThoughTheOwnerWasNoLongerTold() {
    open(intruder, "/password").signIn(user).submit("password", "the intruder's phrase");
    String link = mailbox.next(user.email(), "Your password was changed").link();
    String address = User.fresh().email();
    open(intruder, "/email").submit("email", address).submit("code", mailbox.next(address).code());
    setUpApp();
    String intrudersLink = mailbox.next(address, "authenticator app was turned on").link();

    node.browser().open(link).submit();

    assertThat(node.browser().open(intrudersLink).title()).isEqualTo("This link no longer works");
    assertThat(reset(NEW).result()).containsKey("code");
  }

  @Test
  void anEarlierAuthenticatorGoesOnlyByTheLinkThatAnnouncedIt() {
    open(intruder, "").signIn(user);
    setUpApp();
    String announced = mailbox.next(user.email()).link();
    open(intruder, "/password").submit("password", "the intruder's phrase");

    Screen offer = node.browser().open(mailbox.next(user.email()).link());

    assertThat(offer.text()).contains("authenticator app stays on");
    offer.submit();
    assertThat(reset(NEW).title()).isEqualTo("Confirm that it is you");
    node.browser().open(announced).submit();
    assertThat(reset("another plinth 77").result()).containsKey("code");
  }

  @Test
  void aLinkHoldsForSevenDays() {
    key.add(open(intruder, "/passkeys").signIn(user));
    String link = mailbox.next(user.email()).link();
    clock.advance(Duration.ofDays(7).minusSeconds(120));
    assertThat(node.browser().open(link).title()).isEqualTo("Undo the change?");

    clock.advanceSeconds(120);
    assertThat(node.browser().open(link).title()).isEqualTo("This link no longer works");
  }

  @Test
  void anIntrudersLinkDoesNotUndoAnAdministratorsRescue() {
    UUID id = shop.tokens(shop.open(intruder).signIn(user)).userId();
    List<String> addresses = List.of(User.fresh().email(), User.fresh().email());
    for (String address : addresses) {
      open(intruder, "/email")
          .submit("email", address)
          .submit("code", mailbox.next(address).code());
    }
    String link = mailbox.next(addresses.get(0)).link();

    Api.admin(node).patch("/users/" + id, "{'email': '%s'}", user.email()).expect(200);

    assertThat(node.browser().open(link).title()).isEqualTo("This link no longer works");
    assertThat(node.browser().open(mailbox.next(user.email()).link()).title())
        .isEqualTo("Undo the change?");
  }

  @Test
  void anUnverifiedAddressIsToldThatItWasReplaced() {
    unverify("");
    String address = User.fresh().email();

    open(intruder, "/email")
        .signIn(user)
        .submit("email", address)
        .submit("code", mailbox.next(address).code());

    assertThat(mailbox.next(user.email()).text())
        .contains("new email address", "administrator")
        .doesNotContain("http");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theFirstProofOfAnAddressThatAnOperatorEnteredEndsWhatWasSetUpBefore(boolean byReset) {
    unverify("");
    open(intruder, "").signIn(user);
    setUpApp();
    key.add(open(intruder, "/passkeys"));

    assertThat((byReset ? reset(NEW) : byCode(browser)).result()).containsKey("code");

    assertThat(shop.open(intruder, "prompt", "none").error()).isEqualTo("login_required");
    assertThat(shop.open(intruder).signIn(user).alert()).isNotEmpty();
    assertThat(key.use(shop.open(intruder)).alert()).contains("not accepted");
    assertThat(mailbox.next(user.email(), "is confirmed").text()).contains("no longer work");
  }

  @Test
  void someoneWhoHoldsBothTheAccountAndTheMailboxKeepsEverything() {
    unverify("");
    shop.open(browser).signIn(user);

    assertThat(byCode(browser).result()).containsKey("code");

    assertThat(shop.open(node.browser()).signIn(user).result()).containsKey("code");
  }

  @Test
  void aMailboxAloneDoesNotGetPastTheSecondFactorOfStaff() {
    unverify("platform_role: support");
    open(intruder, "").signIn(user);
    setUpApp();

    assertThat(byCode(browser).title()).isEqualTo("Confirm that it is you");
  }

  private void unverify(String more) {
    node.apply(user.manifest(more).replace("email_verified: true", "email_verified: false"));
  }

  private void setUpApp() {
    Screen setup = open(intruder, "/authenticator");
    setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));
  }

  private Screen byCode(Browser from) {
    return shop.open(from, "prompt", "login")
        .follow("code by mail")
        .submit("email", user.email())
        .submit("code", mailbox.next(user.email(), "Your code").code());
  }

  private Screen reset(String password) {
    return shop.open(node.browser())
        .follow("Forgot")
        .submit("username", user.email())
        .submit("code", mailbox.next(user.email(), "Reset your").code())
        .submit("password", password);
  }

  private static Screen open(Browser from, String route) {
    return from.open(node.issuer() + "/account" + route);
  }
}
