package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every use looks at how things are now. */
class StillActiveTest extends ServerTest {
  private static final AtomicInteger COUNT = new AtomicInteger();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "update users set status = 'disabled' where id = ?",
        "update memberships set status = 'suspended' where user_id = ?",
        "update profiles set status = 'suspended' where user_id = ? and key = 'staff'",
        "delete from profiles where user_id = ? and key = 'staff'",
        "update tenants set status = 'suspended' where id in (select tenant_id from memberships where user_id = ?)"
      })
  void whatIsNoLongerActiveStopsEverythingAtOnce(String change) {
    String tenant = "own" + COUNT.incrementAndGet();
    node.apply("tenants: [{slug: " + tenant + "}]");
    User user = node.user(Fixture.NORTH_WITH_PROFILES.replace("north", tenant));
    String[] seat = {"tenant", tenant, "profile", "staff"};
    Tokens tokens = shop.tokens(shop.open(browser, seat).signIn(user));
    Screen unspent = shop.open(browser, seat);

    database.update(change, tokens.userId());

    assertThat(shop.redeem(unspent).error()).isEqualTo("invalid_grant");
    assertThat(shop.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(api.introspect(tokens.access()).json()).isEqualTo(Map.of("active", false));
    assertThat(shop.isActive(tokens.refresh())).isFalse();
    assertThat(shop.userInfo(tokens.access()).status()).isEqualTo(401);
    assertThat(shop.open(browser, "tenant", tenant, "profile", "staff", "prompt", "none").error())
        .isIn("access_denied", "login_required");
  }

  @Test
  void newTokensCarryTheRolesAndPermissionsAsTheyAreNow() {
    node.apply("roles: [{key: changing, permissions: [before]}]");
    User user = node.user("{tenant: north, roles: [admin, changing]}");
    Tokens tokens = shop.signIn(user, "scope", "permissions");
    assertThat(tokens.accessClaims()).containsEntry("permissions", List.of("before"));

    node.apply("roles: [{key: changing, permissions: [after]}]");
    node.apply(user.manifest("memberships: [{tenant: north, roles: [viewer, changing]}]"));

    assertThat(
            List.of(
                shop.refresh(tokens.refresh()).tokens().accessClaims(),
                api.introspect(tokens.access()).json()))
        .allSatisfy(
            claims ->
                assertThat(claims)
                    .containsEntry("roles", List.of("viewer", "changing"))
                    .containsEntry("permissions", List.of("after")));
  }

  @Test
  void withdrawnConsentStopsRefreshAndIntrospection() {
    App partner = node.app("partner");
    Tokens tokens =
        partner.tokens(partner.open(browser).signIn(node.user()).choose("decision", "allow"));

    database.update("delete from consents where user_id = ?", tokens.userId());

    assertThat(partner.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(partner.isActive(tokens.access())).isFalse();
  }

  @Test
  void aClientThatLosesAScopeOrGainsATenantIsHeldToThat() {
    String client =
        """
        clients:
          - {client_id: tightened, client_secret: "${SECRET}", grant_types: [authorization_code, refresh_token],
             redirect_uris: ["https://client.example/callback"], %s}
        """;
    node.apply(client.formatted("scope: openid email"));
    App app = node.app("tightened");
    Tokens tokens = app.signIn(node.user(Fixture.SOUTH), "scope", "openid email");

    node.apply(client.formatted("scope: openid"));
    Reply narrower = app.refresh(tokens.refresh());
    assertThat(narrower.text("scope")).isEqualTo("openid");

    node.apply(client.formatted("scope: openid, tenant: north"));
    assertThat(app.refresh(narrower.tokens().refresh()).error()).isEqualTo("invalid_grant");
  }
}
