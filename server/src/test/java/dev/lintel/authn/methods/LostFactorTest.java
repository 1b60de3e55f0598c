package dev.lintel.authn.methods;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.users.FactorRemovals;
import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SecurityKey;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

/** Someone whose only factor was a passkey has lost it. */
class LostFactorTest extends ServerTest {
  private final User user = node.user();
  private final SecurityKey key = new SecurityKey();
  private final List<String> codes =
      key.add(passkeys(node.browser()).signIn(user)).html().select(".codes code").eachText();

  @Test
  void aRecoveryCodeOpensTheAccountAndTheCodesGoWithTheLastFactor() {
    assertThat(codes).hasSize(10);

    Screen question = lost().submit("code", codes.get(0)).choose("action", "remove");

    assertThat(question.text()).contains("Remove the passkey “Key”?", user.email());
    assertThat(question.submit().text()).contains("Saved.");
    assertThat(
            database.count(
                "recovery_codes join users on id = user_id where email = ?", user.email()))
        .isZero();
  }

  @Test
  void withoutACodeThePasskeysGoAfterSevenDaysAndAWarning() {
    lost().press("Remove my passkeys");
    assertThat(mailbox.next(user.email(), "reported lost").link()).contains("/account/undo");

    assertThat(isGoneAfter(Duration.ofDays(7).minusSeconds(1))).isFalse();
    assertThat(isGoneAfter(Duration.ofSeconds(1))).isTrue();
  }

  @Test
  void usingThePasskeyCallsThatOff() {
    lost().press("Remove my passkeys");

    shop.tokens(key.use(shop.open(node.browser())));

    assertThat(isGoneAfter(Duration.ofDays(8))).isFalse();
  }

  @Test
  void soDoesAReset() {
    UUID id = shop.signIn(user).userId();
    lost().press("Remove my passkeys");

    Api.admin(node).send("POST", "/users/{id}/password-reset", null, id).expect(204);

    assertThat(database.count("factor_removals where user_id = ?", id)).isZero();
  }

  @Test
  void waitingIsNoWayRoundATenantsPolicyOrForStaff() {
    Screen offered = lost();
    for (String more :
        List.of(
            "platform_role: auditor",
            "memberships: [{tenant: %s}]"
                .formatted(Organisation.create(node, ", 'require_second_factor': true").slug()))) {
      node.apply(user.manifest(more));

      Screen page = offered.press("Remove my passkeys", "try", more);

      assertThat(page.text())
          .contains("administrator")
          .doesNotContain("Remove my passkeys", "will be removed");
    }
    assertThat(isGoneAfter(Duration.ofDays(8))).isFalse();
  }

  private Screen lost() {
    return passkeys(browser).signIn(user).follow("Lost it?");
  }

  private boolean isGoneAfter(Duration time) {
    clock.advance(time);
    node.application().service(FactorRemovals.class).removeDue();
    return "Passkeys".equals(passkeys(node.browser()).signIn(user).title());
  }

  private static Screen passkeys(Browser from) {
    return from.open(node.issuer() + "/account/passkeys");
  }
}
