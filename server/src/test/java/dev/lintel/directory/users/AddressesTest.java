package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.provisioning.manifest.Export;
import dev.lintel.testing.Api;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.net.URLEncoder;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Addresses with two spellings, and stored ones that would be refused as new. */
class AddressesTest extends ServerTest {
  private final User user = User.fresh();
  private final Api ops = Api.admin(node);
  private final String unicode = user.username() + "@bücher.example";
  private final String ascii = user.username() + "@xn--bcher-kva.example";

  private static String entry(User user, String email) {
    return user.manifest("").replace(user.email(), email);
  }

  private UUID signIn(String name, User who) {
    return shop.tokens(shop.open(node.browser()).signIn(name, who.password())).userId();
  }

  /** Past the rules, as an earlier release wrote it. */
  private static void store(TestDatabase in, User who, String email) {
    in.update(
        "update users set email = ?, email_key = ? where username = ?",
        email,
        email,
        who.username());
  }

  private List<String> found(String parameter, String value) {
    return ops.get("/users?" + parameter + "=" + URLEncoder.encode(value, UTF_8)).each("email");
  }

  @Test
  void eitherSpellingSignsInAndIsFound() {
    for (List<String> spellings : List.of(List.of(unicode, ascii), List.of(ascii, unicode))) {
      node.apply(entry(user, spellings.get(0)));

      assertThat(signIn(spellings.get(1), user)).isEqualTo(signIn(user.username(), user));
      assertThat(found("email", spellings.get(1))).containsExactly(spellings.get(0));
      assertThat(found("q", spellings.get(1))).containsExactly(spellings.get(0));
    }
  }

  @Test
  void ofTwoSpellingsAtOnceOneGetsAnAccount() {
    List<Reply> replies =
        Together.run(6, i -> ops.post("/users", "{'email': '%s'}", i % 2 == 0 ? unicode : ascii));

    assertThat(replies).extracting(Reply::status).containsOnlyOnce(201).containsOnly(201, 409);
  }

  @Test
  void aManifestTakesTwoSpellingsForOnePerson() {
    assertThatThrownBy(
            () -> node.apply("users:\n- email: %s\n- email: %s".formatted(unicode, ascii)))
        .hasMessageContaining("test.yaml:3: email \"" + ascii + "\" is already on line 2");

    node.apply("users: [{email: %s}]".formatted(ascii));
    node.apply("users: [{email: %s}]".formatted(unicode));

    assertThat(database.column("select email from users where email in (?, ?)", unicode, ascii))
        .containsExactly(unicode);
  }

  @Test
  void mailGoesToTheDomainItselfAndNeverToItsLookAlike() {
    User other = User.fresh();
    String sharp = user.username() + "@straße.example";
    String plain = user.username() + "@strasse.example";
    node.apply(entry(user, sharp));
    node.apply(entry(other, plain));

    String encoded = user.username() + "@xn--strae-oqa.example";
    var asked = shop.open(browser).follow("Forgot password?").submit("username", sharp);
    var form = asked.submit("code", mailbox.next(encoded).code());

    assertThat(shop.tokens(form.submit("password", "plinth marmalade 42")).userId())
        .isNotEqualTo(signIn(plain, other));
    assertThat(mailbox.all(plain)).isEmpty();
  }

  @Test
  void bothAccountsOfAClashWorkAndTheOperatorIsToldUntilItIsResolved() {
    User other = node.user();
    node.apply(entry(user, unicode));
    store(database, other, ascii);

    UUID first = signIn(unicode, user);
    UUID second = signIn(ascii, other);

    assertThat(first).isNotEqualTo(second);
    for (UUID id : List.of(first, second)) {
      ops.patch("/users/" + id, "{'family_name': 'Edited'}").expect(200);
    }
    assertThat(ops.patch("/users/" + second, "{'email': '%s'}", unicode).status()).isEqualTo(409);
    assertThat(ops.get("/attention").each("detail"))
        .filteredOn(detail -> detail.contains(unicode))
        .singleElement()
        .asString()
        .contains(ascii, "another address");

    ops.patch("/users/" + second, "{'email': '%s'}", other.email()).expect(200);

    assertThat(ops.get("/attention").body()).doesNotContain(ascii);
    assertThat(signIn(ascii, user)).isEqualTo(first);
  }

  @Test
  void aNewAddressMustBeOneThatMailCanGoTo() {
    UUID id = shop.signIn(node.user()).userId();
    for (String address : List.of("anna..b@example.com", "anna@gmail")) {
      assertThat(ops.post("/users", "{'email': '%s'}", address).expect(400).body())
          .contains("email must be an address");
      ops.patch("/users/" + id, "{'email': '%s'}", address).expect(400);
      assertThatThrownBy(() -> node.apply(entry(user, address)))
          .hasMessageContaining("test.yaml:2: email must be an address");
    }
  }

  @Test
  void aStoredAddressGoesOnWorking() {
    try (Installation installation = new Installation()) {
      Node own = installation.start();
      own.apply(user.manifest(""));
      store(installation.database, user, "anna@gmail");

      UUID id =
          own.app("shop")
              .tokens(own.app("shop").open(own.browser()).signIn("anna@gmail", user.password()))
              .userId();
      Api.admin(own).patch("/users/" + id, "{'given_name': 'Anna'}").expect(200);
      Api.admin(own).patch("/users/" + id, "{'email': 'anna@gmail', 'locale': 'de'}").expect(200);
      String exported =
          own.application()
              .service(Export.class)
              .yaml()
              .replaceAll("\\$\\{\\w+_SECRET}", "\\${SECRET}");

      assertThat(own.apply(exported).changed()).contains("user anna@gmail");
      Api.admin(own).patch("/users/" + id, "{'email': 'anna@gmail.com'}").expect(200);
      assertThat(own.apply(exported).changed()).isEmpty();
    }
  }
}
