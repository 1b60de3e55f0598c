package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A refresh that names another tenant or profile. */
class SwitchingTest extends ServerTest {
  private final User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);

  @Test
  void theGrantMovesAndStaysThere() {
    Tokens south = shop.signIn(user, "tenant", "south");

    Tokens staff = shop.refresh(south.refresh(), "tenant", "north", "profile", "staff").tokens();
    Tokens parent = shop.refresh(staff.refresh(), "profile", "parent").tokens();
    Tokens again = shop.refresh(parent.refresh(), "tenant", "north").tokens();

    assertThat(staff.accessClaims()).containsEntry("roles", List.of("member", "teacher"));
    assertThat(again.idClaims())
        .containsEntry("tenant", "north")
        .containsEntry("active_profile", "parent")
        .containsEntry("roles", List.of("member", "guardian"));
    assertThat(shop.refresh(again.refresh(), "tenant", "south").tokens().accessClaims())
        .containsEntry("roles", List.of("admin"))
        .doesNotContainKey("active_profile");
  }

  @ParameterizedTest
  @CsvSource({"west, ", "nowhere, ", "north, ", "north, pupil", ", staff", "south, staff"})
  void whatIsRefusedOrNeedsAPageLeavesTheTokenUsable(String tenant, String profile) {
    String token = shop.signIn(user, "tenant", "south").refresh();

    assertThat(shop.refresh(token, "tenant", tenant, "profile", profile).error())
        .isEqualTo("invalid_grant");

    clock.advanceSeconds(60);
    assertThat(shop.refresh(token).tokens().accessClaims()).containsEntry("tenant", "south");
  }

  @Test
  void anEarlierAccessTokenIsJudgedInItsOwnTenant() {
    Tokens south = shop.signIn(user, "tenant", "south");
    Tokens north = shop.refresh(south.refresh(), "tenant", "north", "profile", "staff").tokens();
    assertThat(api.introspect(south.access()).json())
        .containsEntry("tenant", "south")
        .containsEntry("roles", List.of("admin"));

    node.apply(user.manifest("memberships: [{tenant: south, status: suspended}]"));

    assertThat(api.isActive(south.access())).isFalse();
    assertThat(api.isActive(north.access())).isTrue();
  }

  @Test
  void oneCanSwitchOutOfASuspendedMembership() {
    String token = shop.signIn(user, "tenant", "south").refresh();
    node.apply(user.manifest("memberships: [{tenant: south, status: suspended}]"));

    assertThat(shop.refresh(token).error()).isEqualTo("invalid_grant");
    assertThat(shop.refresh(token, "tenant", "north", "profile", "staff").error()).isNull();
  }

  @Test
  void aRepeatNeverGetsAnotherSeatThanItAskedFor() {
    String token = shop.signIn(user, "tenant", "south").refresh();
    String next = shop.refresh(token, "tenant", "north", "profile", "staff").tokens().refresh();

    assertThat(shop.refresh(token, "tenant", "south").error()).isEqualTo("invalid_grant");
    assertThat(shop.refresh(token, "tenant", "north", "profile", "staff").tokens().refresh())
        .isEqualTo(next);
  }

  @Test
  void pinnedClientsAndThoseThatNeedConsentCannotSwitch() {
    App pinned = node.app("pinned");
    App partner = node.app("partner");
    String ofPinned = pinned.signIn(user, "profile", "staff").refresh();
    Screen consent = partner.open(browser, "profile", "staff").signIn(user);
    String ofPartner = partner.tokens(consent.choose("decision", "allow")).refresh();

    for (String[] change : new String[][] {{"tenant", "south"}, {"profile", "parent"}}) {
      assertThat(pinned.refresh(ofPinned, change).error()).isEqualTo("invalid_grant");
      assertThat(partner.refresh(ofPartner, change).error()).isEqualTo("invalid_grant");
    }
    assertThat(pinned.refresh(ofPinned, "tenant", "north").error()).isNull();
  }

  @Test
  void theTenantBelongsToTheGrantAndNotToTheSession() {
    Tokens firstTab = shop.tokens(shop.open(browser, "tenant", "south").signIn(user));
    shop.tokens(shop.open(browser, "tenant", "north", "profile", "staff"));

    assertThat(shop.refresh(firstTab.refresh()).tokens().accessClaims())
        .containsEntry("tenant", "south");
  }
}
