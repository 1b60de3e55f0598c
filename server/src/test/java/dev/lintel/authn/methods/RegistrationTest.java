package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Browser;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistrationTest extends ServerTest {
  private final User user = new User(User.fresh().username(), "plinth marmalade 42");

  private Screen register(Browser in, String email) {
    return shop.open(in, "prompt", "create", "scope", "openid profile email")
        .submit("email", email);
  }

  private Screen prove(Screen page) {
    return page.submit("code", mailbox.next(user.email()).code());
  }

  @Test
  void aNewPersonProvesTheirAddressAndReturnsToTheApp() {
    String name = "<b>O'Neil</b> \"Jr\"";
    Screen page =
        shop.open(browser, "scope", "openid profile email", "ui_locales", "de")
            .follow("Konto erstellen")
            .submit(
                "email",
                " " + user.email().toUpperCase(Locale.ROOT),
                "given_name",
                name,
                "family_name",
                "");
    assertThat(database.count("users where email = ?", user.email())).isZero();

    Tokens tokens = shop.tokens(prove(page).submit("password", user.password()));

    assertThat(shop.userInfo(tokens.access()).json())
        .containsEntry("email", user.email())
        .containsEntry("email_verified", true)
        .containsEntry("name", name)
        .containsEntry("locale", "de")
        .containsEntry("login_method", "registration")
        .doesNotContainKeys("family_name", "tenant", "roles");
    assertThat(shop.signIn(user).userId()).isEqualTo(tokens.userId());
  }

  @Test
  void aKnownAddressGetsTheSamePageAndItsOwnerANote() {
    User owner = node.user();

    Screen known = register(browser, owner.email());
    Screen unknown = register(browser, user.email());

    assertThat(known.html().text().replace(owner.email(), ""))
        .isEqualTo(unknown.html().text().replace(user.email(), ""));
    assertThat(mailbox.next(owner.email()).text())
        .contains("you already have one")
        .doesNotContainPattern("\\d{6}");
    assertThat(known.submit("code", "123456").alert()).startsWith("That code is not right.");
  }

  @Test
  void aStrangersUnfinishedRegistrationNeitherBlocksNorCaptures() {
    Screen strangers =
        shop.open(node.browser(), "prompt", "create")
            .submit("email", user.email(), "given_name", "Mallory");
    String codeForStranger = mailbox.next(user.email()).code();

    Tokens tokens =
        shop.tokens(prove(register(browser, user.email())).submit("password", user.password()));

    assertThat(shop.userInfo(tokens.access()).json()).doesNotContainKey("given_name");
    assertThat(strangers.submit("code", codeForStranger).alert())
        .startsWith("That code is not right.");
  }

  @Test
  void twoRegistrationsAtOnceMakeOneAccount() {
    List<Screen> forms =
        List.of(
            prove(register(browser, user.email())),
            prove(register(otherNode.browser(), user.email())));

    List<Screen> results =
        Together.run(2, i -> forms.get(i).submit("password", user.password() + i));

    assertThat(results).filteredOn(result -> result.location() != null).hasSize(1);
    assertThat(results).allMatch(result -> result.reply().status() < 400);
    assertThat(database.count("users where email = ?", user.email())).isEqualTo(1);
  }

  @Test
  void aLookAlikeAddressGoesToTheMailboxThatItWouldClaim() {
    register(browser, user.email().replaceFirst("u", "\uff55"));

    assertThat(mailbox.next(user.email()).subject()).isEqualTo("Confirm your address for Lintel");
  }

  @ParameterizedTest
  @CsvSource({
    "email, not an address",
    "email, 'a@example.com\r\nBcc: b@example.com'",
    "email, 'a@example.com,b@example.com'",
    "given_name, 'two\nlines'"
  })
  void aMistakeIsNamedBesideItsFieldAndWhatWasTypedStays(String field, String value) {
    Screen form = shop.open(browser, "prompt", "create", "login_hint", user.email());
    assertThat(form.html().expectFirst("#email").val()).isEqualTo(user.email());

    Screen again = form.submit("email", user.email(), "family_name", "\"><Berg", field, value);

    assertThat(again.html().select("[role=alert] + input[aria-invalid=true]").attr("name"))
        .isEqualTo(field);
    assertThat(again.html().expectFirst("#family_name").val()).isEqualTo("\"><Berg");
  }

  @Test
  void aNewAccountPassesTheSameGate() {
    Screen page =
        node.app("needs-tenant").open(browser, "prompt", "create").submit("email", user.email());

    assertThat(prove(page).submit("password", user.password()).error()).isEqualTo("access_denied");
  }

  @Test
  void promptCreateIsAnnouncedAndOneCanStillSignIn() {
    assertThat(node.get("/.well-known/openid-configuration").body())
        .contains("\"select_account\",\"create\"");
    assertThat(
            shop.open(browser, "prompt", "create").follow("Sign in").signIn(node.user()).result())
        .containsKey("code");
  }
}
