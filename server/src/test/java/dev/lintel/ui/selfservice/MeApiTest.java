package dev.lintel.ui.selfservice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class MeApiTest extends ServerTest {
  private static final String SCOPE = "openid lintel:account";
  private static final String NEW_PASSWORD = "{\"password\": \"a wholly new phrase\"}";

  private final User user = node.user();

  @BeforeAll
  static void attributes() {
    node.apply(
        """
        attributes:
          - {key: shoe_size, type: number, editable_by: user, scope: orders}
          - {key: national_id, pattern: '[A-Z]\\d{9}', sensitive: true, scope: orders}
        """);
  }

  @Test
  void itNeedsAPersonWithTheScope() {
    assertThat(new Api(node, shop.signIn(user).access()).get("/me").status()).isIn(401, 403);
    assertThat(Api.admin(node).get("/me").status()).isEqualTo(403);
    assertThat(me(user).get("/me").json()).containsEntry("email", user.email());
  }

  @Test
  void aPersonEditsTheirDetailsButNotTheirAddressOrRoles() {
    Api me = me(user);

    assertThat(me.send("PATCH", "/me", "{\"given_name\": \"Jo\", \"family_name\": \"\"}").json())
        .containsEntry("given_name", "Jo")
        .doesNotContainValue("Berg");
    for (String key : List.of("email", "platform_role", "picture")) {
      Reply refusal =
          me.send(
              "PATCH", "/me", "{\"given_name\": \"No\", \"" + key + "\": \"javascript:admin\"}");
      assertThat(refusal.status()).isEqualTo(400);
      assertThat(refusal.body()).contains(key);
    }
    assertThat(me.get("/me").json()).containsEntry("given_name", "Jo");
  }

  @Test
  void anOldSignInIsToldWhatToAskFor() {
    Api me = me(user);
    assertThat(me.get("/me/export").status()).isEqualTo(200);
    clock.advanceSeconds(601);

    assertThat(
            List.of(
                me.get("/me/export"),
                me.send("DELETE", "/me", null),
                me.send("DELETE", "/me/authenticator", null),
                me.send("DELETE", "/me/passkeys/{id}", null, "x"),
                me.send("POST", "/me/contact-changes", "{}"),
                me.send("POST", "/me/contact-changes/{id}", "{}", "x"),
                me.send("PUT", "/me/password", NEW_PASSWORD)))
        .allSatisfy(
            reply ->
                assertThat(reply.header("WWW-Authenticate"))
                    .contains("insufficient_user_authentication", "max_age=\"600\""));
    assertThat(me(user).send("PUT", "/me/password", NEW_PASSWORD).status()).isEqualTo(204);
  }

  @Test
  void aFreshTokenWithOneFactorIsNotEnoughOnceThereAreTwo() {
    Api me = me(user);
    Screen setup = browser.open(node.issuer() + "/account/authenticator").signIn(user);
    setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));

    assertThat(me.send("DELETE", "/me", null).header("WWW-Authenticate"))
        .contains("acr_values=\"2\"");

    Api strong = new Api(node, shop.tokens(shop.open(browser, "scope", SCOPE)).access());
    assertThat(strong.send("DELETE", "/me/passkeys/{id}", null, "x").status()).isEqualTo(404);
    assertThat(strong.send("DELETE", "/me/authenticator", null).status()).isEqualTo(204);
    assertThat(shop.signIn(user).idClaims()).containsEntry("acr", "1");
  }

  @Test
  void aNewAddressCountsOnceItsCodeIsGiven() {
    Api me = me(user);
    String address = User.fresh().email();
    String route = "/me/contact-changes";
    assertThat(me.send("POST", route, "{\"email\": \"nonsense\"}").text("code"))
        .isEqualTo("validation_failed");
    assertThat(me.send("POST", route, "{\"phone_number\": \"+4915123456789\"}").text("code"))
        .isEqualTo("no_way_to_send");

    String id = me.send("POST", route, "{\"email\": \"" + address + "\"}").text("id");
    String code = "{\"code\": \"" + mailbox.next(address).code() + "\"}";
    assertThat(me.send("POST", route + "/{id}", "{\"code\": \"1\"}", id).text("code"))
        .isEqualTo("code_wrong");
    assertThat(me.get("/me").json()).containsEntry("email", user.email());

    assertThat(me.send("POST", route + "/{id}", code, id).status()).isEqualTo(204);
    assertThat(me.get("/me").json()).containsEntry("email", address);
    assertThat(mailbox.next(user.email()).text()).contains("/account/undo?key=");
    assertThat(me(node.user()).send("POST", route + "/{id}", code, id).text("code"))
        .isEqualTo("code_spent");
  }

  @Test
  void devicesAndAppsAreListedAndEnded() {
    Tokens other = blog.signIn(user);
    Api me = me(user);
    Object device = other.idClaims().get("sid");

    assertThat(me.get("/me/apps").body()).contains("blog", "shop");
    assertThat(me.send("DELETE", "/me/apps/{id}", null, "blog").status()).isEqualTo(204);
    assertThat(blog.isActive(other.access())).isFalse();
    assertThat(me.get("/me/devices").body()).contains(device.toString());
    assertThat(me(node.user()).send("DELETE", "/me/devices/{id}", null, device).status())
        .isEqualTo(404);
    assertThat(me.send("DELETE", "/me/devices/{id}", null, device).status()).isEqualTo(204);
  }

  @Test
  void ofTwoOwnersWhoLeaveAtOnceOneMustStay() {
    node.apply("tenants: [{slug: guild, name: Guild}]");
    node.user("{tenant: guild}");
    String owner = "{tenant: guild, roles: owner}";
    List<Api> owners = List.of(me(node.user(owner)), me(node.user(owner)));

    assertThat(Together.run(2, i -> owners.get(i).send("DELETE", "/me", null).status()))
        .containsExactlyInAnyOrder(204, 409);
  }

  @Test
  void nullRemovesADetailOrAnAttributeAndLeavesTheRest() {
    Api own = me(user);
    Api ops = Api.admin(node);
    node.apply(user.manifest("attributes: {national_id: X123456789, shoe_size: 42}"));
    own.patch(
            "/me", "{'given_name': 'Kim', 'family_name': 'Berg', 'address': {'locality': 'Kiel'}}")
        .expect(200);

    assertThat(
            own.patch("/me", "{'given_name': null, 'address': null, 'attributes': null}")
                .expect(200)
                .json())
        .doesNotContainKey("given_name")
        .containsEntry("family_name", "Berg")
        .containsEntry("address", Map.of())
        .containsEntry("attributes", Map.of("national_id", "••••89"));
    own.patch("/me", "{'attributes': {'shoe_size': 43}}").expect(200);
    assertThat(
            ops.patch(
                    "/users/" + own.get("/me").text("id"), "{'attributes': {'national_id': null}}")
                .expect(200)
                .json())
        .containsEntry("attributes", Map.of("shoe_size", 43));
  }

  @Test
  void attributesAreCheckedSealedMaskedAndReleasedByTheirScope() {
    node.apply(user.manifest("attributes: {national_id: X123456789}"));
    Api me = me(user);

    assertThat(me.send("PATCH", "/me", "{\"attributes\": {\"shoe_size\": \"big\"}}").status())
        .isEqualTo(400);
    assertThat(
            me.send("PATCH", "/me", "{\"attributes\": {\"national_id\": \"Y123456789\"}}").status())
        .isEqualTo(400);
    assertThat(me.send("PATCH", "/me", "{\"attributes\": {\"shoe_size\": 42}}").json())
        .containsEntry("attributes", Map.of("shoe_size", 42, "national_id", "••••89"));

    assertThat(database.dump()).doesNotContain("X123456789");
    assertThat(shop.userInfo(shop.signIn(user).access()).json())
        .doesNotContainKeys("shoe_size", "national_id");
    assertThat(shop.userInfo(shop.signIn(user, "scope", "openid orders").access()).json())
        .containsEntry("shoe_size", 42)
        .containsEntry("national_id", "X123456789");
  }

  @Test
  void anAdministratorDisablesEnablesAndLimitsAnAccount() {
    Tokens tokens = shop.signIn(user);
    Api admin = Api.admin(node);

    admin.send("PATCH", "/users/{id}", "{\"status\": \"disabled\"}", tokens.userId());
    assertThat(shop.isActive(tokens.access())).isFalse();

    String limited =
        "{\"status\": \"active\", \"valid_until\": \"%s\"}"
            .formatted(clock.instant().plusSeconds(100));
    admin.send("PATCH", "/users/{id}", limited, tokens.userId());
    Tokens again = shop.signIn(user);
    clock.advanceSeconds(101);
    assertThat(shop.refresh(again.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(shop.open(browser).signIn(user).alert()).isNotEmpty();
  }

  private Api me(User person) {
    return new Api(node, shop.signIn(person, "scope", SCOPE).access());
  }

  @Test
  void aTokenPreviewMasksASensitiveAttributeAndIsOnRecord() {
    User person = User.fresh();
    node.apply(person.manifest("attributes: {national_id: A123456789, shoe_size: 42}"));
    UUID id = shop.signIn(person).userId();

    Reply preview =
        Api.admin(node).get("/clients/shop/token-preview?scope=openid+orders&user_id=" + id);

    assertThat(preview.body()).contains("••••89", "\"shoe_size\":42").doesNotContain("A123456789");
    assertThat(
            database.column(
                "select actor_id from audit_events where action = 'token.previewed' and user_id = ?",
                id))
        .containsExactly("ops");
  }
}
