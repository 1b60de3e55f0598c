package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class MailCodeTest extends ServerTest {
  private final User user = node.user();

  @Test
  void aPastedCodeSignsInOnce() {
    Screen page = ask(user.email());
    String code = mailbox.next(user.email()).code();

    Tokens tokens =
        shop.tokens(page.submit("code", code.substring(0, 3) + " " + code.substring(3) + " "));

    assertThat(tokens.userId()).isEqualTo(shop.signIn(user).userId());
    assertThat(tokens.idClaims()).containsEntry("amr", List.of("otp")).containsEntry("acr", "1");
    browser.forget("session");
    page.submit("code", code);
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void itHoldsForFiveMinutesAndFiveTries() {
    Screen late = ask(user.email());
    String old = mailbox.next(user.email()).code();
    clock.advanceSeconds(301);
    assertThat(late.submit("code", old).alert()).isNotEmpty();

    Screen guessed = ask(user.email());
    String code = mailbox.next(user.email()).code();
    Together.run(5, i -> guessed.submit("code", RecoveryTest.otherThan(code, i)));
    assertThat(guessed.submit("code", code).alert()).isNotEmpty();
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void aProvedAddressGetsAnAccountWhereRegistrationIsOpen() {
    String address = User.fresh().email();
    Screen page = ask(address);
    assertThat(database.count("users where email = ?", address)).isZero();

    Tokens tokens = shop.tokens(page.submit("code", mailbox.next(address).code()));

    assertThat(shop.userInfo(tokens.access()).json())
        .containsEntry("email", address)
        .containsEntry("email_verified", true);
  }

  @Test
  void anAccountDisabledMeanwhileStaysOut() {
    Screen page = ask(user.email());
    String code = mailbox.next(user.email()).code();
    node.apply(user.manifest("status: disabled"));

    assertThat(page.submit("code", code).alert()).isNotEmpty();
    assertThat(isSignedIn()).isFalse();
  }

  private Screen ask(String address) {
    return shop.open(browser, "scope", "openid email")
        .follow("code by mail")
        .submit("email", address);
  }

  @Test
  void requestsAndEveryKindOfFailureAreOnRecord() {
    UUID id = shop.signIn(user).userId();
    Screen guessed = ask(user.email());
    String code = mailbox.next(user.email()).code();
    for (int i = 0; i < 6; i++) {
      guessed.submit("code", RecoveryTest.otherThan(code, i));
    }
    Screen late = ask(user.email());
    String old = mailbox.next(user.email()).code();
    clock.advanceSeconds(301);
    late.submit("code", old);
    for (int i = 0; i < 6; i++) {
      ask(user.email());
    }

    String records =
        "select outcome || ' ' || coalesce(details ->> 'reason', details ->> 'purpose') from audit_events where user_id = ? and action = ? order by id";
    assertThat(database.column(records, id, "signin.failed"))
        .hasSize(7)
        .startsWith("failure wrong_code")
        .endsWith("failure wrong_code", "failure exhausted_code", "failure expired_code");
    assertThat(database.column(records, id, "code.requested"))
        .hasSize(6)
        .startsWith("success email_code")
        .endsWith("success email_code", "failure too_many_codes");
    assertThat(
            database.count(
                "audit_events a where user_id = ? and action like 'code.%' and a::text like ?",
                id, "%" + user.email() + "%"))
        .isZero();
  }

  @Test
  void anAddressThatNoMailCanGoToIsDoubtedAndMakesNoAccount() {
    String address = "anna.." + user.email();

    assertThat(ask(address).alert()).contains("mistyped");
    assertThat(database.count("messages where recipient = ?", address)).isZero();
    assertThat(shop.open(browser, "prompt", "create").submit("email", "anna@gmail").alert())
        .contains("Enter an address");
  }
}
