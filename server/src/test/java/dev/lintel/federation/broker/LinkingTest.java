package dev.lintel.federation.broker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class LinkingTest extends UpstreamTest {
  private Screen arriveAs(User user, boolean verified) {
    return upstream.signIn(
        leave("scope", "openid email lintel:account"),
        "sub",
        key,
        "email",
        user.email(),
        "email_verified",
        verified,
        "auth_time",
        clock.instant().getEpochSecond());
  }

  @Test
  void aMatchingAddressLinksOnlyAfterASignInToThatAccount() {
    node.apply(upstream.manifest(key, "oidc", ""));
    User user = node.user();

    assertThat(arriveAs(user, true).signIn(node.user()).result())
        .as("as someone else")
        .containsKey("code");
    Screen asked = arriveAs(user, true);
    assertThat(asked.text()).contains("There is already an account with this address");
    UUID id = shop.tokens(asked.signIn(user)).userId();

    assertThat(shop.tokens(arriveAs(user, true)).userId()).isEqualTo(id);
  }

  @Test
  void anAuthorityLinksByItselfButNeverForStaffOrAnUnverifiedAddress() {
    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: [example.com]"));
    User staff = User.fresh();
    node.apply(staff.manifest("platform_role: support"));
    User user = node.user();
    UUID id = shop.signIn(user).userId();

    assertThat(arriveAs(staff, true).text()).contains("There is already an account");
    assertThat(
            shop.tokens(upstream.signIn(leave(), "email", user.email(), "email_verified", false))
                .userId())
        .isNotEqualTo(id);
    assertThat(shop.tokens(arriveAs(user, true)).userId()).isEqualTo(id);
  }

  @Test
  void anAssertedAddressIsUnprovedAndBlocksNoOne() {
    node.apply(upstream.manifest(key, "oidc", ""));
    User owner = User.fresh();

    Tokens early = shop.tokens(arriveAs(owner, true));
    node.apply(owner.manifest(""));

    assertThat(shop.userInfo(early.access()).json())
        .containsEntry("email", owner.email())
        .containsEntry("email_verified", false);
    assertThat(shop.signIn(owner).userId()).isNotEqualTo(early.userId());
  }

  @Test
  void theLastWayInStaysAndADisabledAccountStaysShut() {
    node.apply(upstream.manifest(key, "oidc", ""));
    Tokens tokens = shop.tokens(arriveAs(User.fresh(), false));
    Api own = new Api(node, tokens.access());
    String identity = own.get("/me").at("/credentials/identities/0/id").asString();

    assertThat(own.delete("/me/identities/" + identity).expect(409).text("code"))
        .isEqualTo("last_way_in");

    Api.admin(node).patch("/users/" + tokens.userId(), "{'status': 'disabled'}").expect(200);
    assertSetBack(upstream.signIn(leave(), "sub", key), "disabled or locked");
  }

  @Test
  void peopleLinkAndUnlinkOnTheirAccountPage() {
    node.apply(upstream.manifest(key, "oidc", ""));
    UUID id = shop.tokens(shop.open(browser).signIn(node.user())).userId();
    String page = node.issuer() + "/account/providers";
    shop.tokens(upstream.signIn(leave(), "sub", "taken-" + key));

    assertThat(
            upstream
                .signIn(browser.open(page).choose("provider", key), "sub", "taken-" + key)
                .alert())
        .contains("another account");
    upstream.signIn(browser.open(page).choose("provider", key), "sub", key);
    assertThat(upstream.lastRequest).containsEntry("prompt", "login");
    Tokens linked = shop.tokens(upstream.signIn(leave(), "sub", key));
    assertThat(linked.userId()).isEqualTo(id);

    Screen listed = browser.open(page);
    listed.choose("unlink", listed.choices("unlink").get(0));
    assertThat(shop.refresh(linked.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(shop.tokens(upstream.signIn(leave(), "sub", key)).userId()).isNotEqualTo(id);
  }

  @Test
  void thePickersAndTheSecondFactorApplyAsForAPassword() {
    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: example.com"));
    node.apply(
        "clients: [{client_id: strict, client_secret: '${SECRET}', redirect_uris: '%s', require_second_factor: true}]"
            .formatted(App.CALLBACK));
    Screen picker = arriveAs(node.user(Fixture.NORTH, Fixture.SOUTH), true);

    assertThat(picker.choices("tenant")).containsExactly("north", "south");
    assertThat(picker.choose("tenant", "south").result()).containsKey("code");
    assertThat(
            node.app("strict").open(picker.browser(), "prompt", "none", "tenant", "south").result())
        .containsKey("error")
        .doesNotContainKey("code");
  }

  @Test
  void aLinkToAnIssuerThatNoEntryHasAnyMoreIsNoWayIn() {
    try (OpenIdStandIn other = new OpenIdStandIn(clock)) {
      node.apply(upstream.manifest(key, "oidc", ""));
      node.apply(other.manifest("moved", "oidc", ""));
      Screen end = arriveAs(User.fresh(), false);
      Api own = new Api(node, shop.tokens(end).access());
      String first = own.get("/me").at("/credentials/identities/0/id").asString();
      other.signIn(
          end.browser().open(node.issuer() + "/account/providers").choose("provider", "moved"));
      assertThat(own.get("/me").at("/credentials/identities")).hasSize(2);

      Api.admin(node)
          .patch(
              "/providers/moved", "{'issuer': '%s', 'client_secret': 'new'}", "http://127.0.0.1:1")
          .expect(200);

      assertThat(own.delete("/me/identities/" + first).expect(409).text("code"))
          .isEqualTo("last_way_in");
    } finally {
      Api.admin(node).delete("/providers/moved");
    }
  }

  @Test
  void onlyAProvedAddressCollectsWhatATenantOffersIt() {
    Organisation tenant = Organisation.create(node, ", 'name': 'Chess Club'");
    User invited = User.fresh();
    Api admin = Api.admin(node);
    admin
        .upload(
            "POST",
            tenant.route("/imports"),
            ("email\n" + invited.email()).getBytes(UTF_8),
            "text/csv")
        .expect(202);
    Together.eventually(
        "it is imported",
        () -> admin.get(tenant.route("/members")).body().contains(invited.email()));

    node.apply(upstream.manifest(key, "oidc", ""));
    assertThat(arriveAs(invited, true).result()).containsKey("code");

    node.apply(upstream.manifest(key, "oidc", "authoritative_domains: example.com"));
    assertThat(upstream.signIn(leave(), "email", invited.email(), "email_verified", true).text())
        .contains("Chess Club");
  }
}
