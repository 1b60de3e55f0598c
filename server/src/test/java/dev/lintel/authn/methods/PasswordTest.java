package dev.lintel.authn.methods;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.mkammerer.argon2.Argon2Factory;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.security.crypto.bcrypt.BCrypt;

class PasswordTest extends ServerTest {
  private static final String WRONG = "That email, username or password is not right.";

  @Test
  void theNameMayComeInAnyCaseAndWithStraySpaces() {
    User user = node.user();
    UUID id = shop.signIn(user).userId();

    for (String name :
        List.of(
            "  " + user.email().toUpperCase(Locale.ROOT) + "\t",
            "\u00a0" + user.email() + "\u200b",
            user.username().toUpperCase(Locale.ROOT) + " ")) {
      assertThat(shop.tokens(shop.open(node.browser()).signIn(name, user.password())).userId())
          .isEqualTo(id);
    }
  }

  @Test
  void aPasswordIsNormalisedButOtherwiseExact() {
    User user = new User(User.fresh().username(), "caf\u00e9 \uff21 пароль 🔑");
    node.apply(user.manifest(""));

    assertThat(shop.open(browser).signIn(user.email(), "cafe A пароль 🔑").alert())
        .startsWith(WRONG);
    assertThat(shop.open(browser).signIn(user.email(), user.password() + " ").alert())
        .startsWith(WRONG);
    assertThat(shop.open(browser).signIn(user.email(), "cafe\u0301 A пароль 🔑").result())
        .containsKey("code");
  }

  @Test
  void nothingTellsAnUnknownNameFromAWrongPassword() {
    User disabled = User.fresh();
    node.apply(disabled.manifest("status: disabled"));
    node.apply("users: [{username: without-password}]");
    Screen form = shop.open(browser);

    List<Screen> pages =
        Stream.of(
                node.user(Fixture.NORTH).email(),
                disabled.email(),
                "without-password",
                "nobody@example.com")
            .map(name -> form.signIn(name, "wrong"))
            .toList();

    assertThat(pages).extracting(page -> page.reply().status()).containsOnly(200);
    assertThat(pages)
        .extracting(page -> page.html().text())
        .containsOnly(pages.get(0).html().text());
    assertThat(pages.get(3).alert()).startsWith(WRONG);
    assertThat(pages.get(3).html().expectFirst("#username").val()).isEqualTo("nobody@example.com");
    assertThat(form.signIn(disabled).alert()).startsWith("This account is disabled.");
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void emptyAndOverlongInputIsNamed() {
    Screen form = shop.open(browser);

    assertThat(form.signIn(" ", "x").alert()).startsWith("Enter both");
    assertThat(form.signIn("kim", "").alert()).startsWith("Enter both");
    assertThat(form.signIn("kim", "x".repeat(257)).alert()).contains("at most 256");
    assertThat(form.signIn("k".repeat(255), "x").alert()).contains("at most 254");
  }

  @Test
  void theStoredHashIsArgon2idAndUselessWithoutThePepper() {
    User user = node.user();

    String hash = storedHash(user.username());

    assertThat(hash).startsWith("peppered:$argon2id$v=19$m=19456,t=2,p=1$");
    var argon2 = Argon2Factory.create(Argon2Factory.Argon2Types.ARGON2id);
    assertThat(argon2.verify(hash.replace("peppered:", ""), user.password().toCharArray()))
        .isFalse();
  }

  @Test
  void anImportedHashWorksAndIsReplacedAtTheFirstSignIn() {
    var argon2 = Argon2Factory.create(Argon2Factory.Argon2Types.ARGON2id);
    for (String hash :
        List.of(
            BCrypt.hashpw("süß", BCrypt.gensalt(4)),
            argon2.hash(1, 64, 1, "süß".getBytes(UTF_8)),
            // Made with Python's hashlib, in the forms of PHC, passlib and Django.
            "$pbkdf2-sha256$i=1000$+Pn6+/z9/v/4+fr7/P3+/w$w1RK+5ejea1yoAtinE4K1mGYg60IN4eBPKgIlfGyi/Q",
            "$pbkdf2$1000$.Pn6./z9/v/4.fr7/P3./w$ormPyr2agie.nX0KYJMIn1KquiY",
            "pbkdf2_sha256$1000$seasalt123$XX/nvkh4nWo/KMPVCkbpV3JAevn3FL8dcdVf2dAG2QM=")) {
      String name = User.fresh().username();
      node.apply("users: [{username: %s, password_hash: '%s'}]".formatted(name, hash));

      assertThat(shop.open(node.browser()).signIn(name, "ü".repeat(200)).alert()).startsWith(WRONG);
      assertThat(storedHash(name)).isEqualTo(hash);
      assertThat(shop.open(node.browser()).signIn(name, "süß").result()).containsKey("code");
      assertThat(storedHash(name)).startsWith("peppered:");
      assertThat(shop.open(node.browser()).signIn(name, "süß").result()).containsKey("code");
    }
  }

  private static String storedHash(String username) {
    return database.column("select password_hash from users where username = ?", username).get(0);
  }
}
