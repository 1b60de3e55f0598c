package dev.lintel.federation.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Someone whose account came from a provider, and so has no address, does not need a second one.
 */
class OneAccountTest extends UpstreamTest {
  private final Api admin = Api.admin(node);
  private final Organisation tenant = Organisation.create(node, ", 'name': 'Chess Club'");
  private final User user = User.fresh();

  @BeforeEach
  void provider() {
    node.apply(upstream.manifest(key, "oidc", ""));
  }

  @Test
  void theyAcceptAnInvitationWithTheirAccountWhichGetsTheAddress() {
    UUID id = shop.tokens(arrive(leave(browser))).userId();

    Screen page = browser.open(invite(user.email()));

    assertThat(page.press("Accept with").title()).isEqualTo("You have joined Chess Club");
    assertThat(shop.tokens(shop.open(browser)).accessClaims())
        .containsEntry("sub", id.toString())
        .containsEntry("tenant", tenant.slug());
    assertThat(shop.tokens(byCode(shop.open(node.browser()), user.email())).userId()).isEqualTo(id);
  }

  @Test
  void theyCanSignInFromTheInvitationEvenThroughTheTenantsOwnProvider() {
    UUID id = shop.tokens(arrive(leave())).userId();
    node.apply(upstream.manifest(key, "oidc", "tenants: [%s]".formatted(tenant.slug())));

    Screen page =
        arrive(browser.open(invite(user.email())).press("I already have an account").press(key));

    page.press("Accept with");
    assertThat(admin.get(tenant.route("/members/" + id)).json())
        .containsEntry("status", "active")
        .containsEntry("email", user.email());
  }

  @Test
  void anOldSessionJoinsButCannotGiveTheAccountAnAddressOfItsChoosing() {
    UUID id = shop.tokens(arrive(leave(browser))).userId();
    clock.advanceSeconds(601);

    browser.open(invite("thief-" + user.email())).press("Accept with");

    assertThat(Api.admin(node).get(tenant.route("/members/" + id)).text("status"))
        .isEqualTo("active");
    assertThat(Api.admin(node).get("/users/" + id).json()).doesNotContainKey("email");
  }

  @Test
  void anImportedPersonConfirmsTheAddressOnTheWayIn() {
    UUID id = shop.tokens(arrive(leave(browser))).userId();
    admin
        .upload(
            "POST",
            tenant.route("/imports"),
            ("email\n" + user.email()).getBytes(UTF_8),
            "text/csv")
        .expect(202);
    Together.eventually(
        "it is imported", () -> admin.get(tenant.route("/members")).body().contains(user.email()));
    assertThat(account(browser, "").text()).contains("Confirm your address");
    assertThat(shop.open(browser, "tenant", tenant.slug()).press("Not now").error())
        .isEqualTo("access_denied");

    Screen page = shop.open(browser, "tenant", tenant.slug()).press("Send me a code");

    Tokens tokens =
        shop.tokens(
            page.submit("code", mailbox.next(user.email()).code()).choose("decision", "allow"));
    assertThat(tokens.accessClaims())
        .containsEntry("sub", id.toString())
        .containsEntry("tenant", tenant.slug());
  }

  @Test
  void someoneWhoHasTwoMovesTheLinkAndTheEmptyOneIsDeleted() {
    Tokens first = shop.tokens(arrive(leave()));
    node.apply(user.manifest(""));
    UUID id = shop.tokens(shop.open(browser).signIn(user)).userId();

    Screen offer = arrive(account(browser, "/providers").choose("provider", key));

    assertThat(shop.isActive(first.access())).isTrue();
    Screen elsewhere = account(node.browser(), "/providers").signIn(node.user());
    assertThat(elsewhere.submit("move", offer.choices("move").get(0)).alert())
        .contains("another account");
    assertThat(offer.press("Move it here").text()).contains("Saved.");
    assertThat(shop.tokens(arrive(leave())).userId()).isEqualTo(id);
    assertThat(shop.isActive(first.access())).isFalse();
  }

  @Test
  void aLinkIsNotTakenFromAnAccountThatHasMore() {
    node.apply(user.manifest(""));
    arrive(leave()).signIn(user);

    Screen refused =
        arrive(account(browser, "/providers").signIn(node.user()).choose("provider", key));

    assertThat(refused.alert()).contains("another account");
    assertThat(refused.choices("move")).isEmpty();
  }

  private String invite(String address) {
    Api.admin(node).post(tenant.route("/invitations"), "{'email': '%s'}", address).expect(201);
    return mailbox.next(address).link();
  }

  private Screen arrive(Screen leaving) {
    return upstream.signIn(leaving, "sub", key, "email", user.email(), "email_verified", true);
  }
}
