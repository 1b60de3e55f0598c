package dev.lintel.signin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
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
    Together.run(5, i -> guessed.submit("code", code.equals("111111") ? "222222" : "111111"));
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
}
