package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class ConsoleAccessTest extends ConsoleTest {
  @Test
  void someoneWithSeveralTenantsSwitchesAndReachesTheirParts() {
    Organisation other = Organisation.create(node);
    Organisation part = Organisation.create(node, ", 'parent': '%s'", other.slug());
    Browser browser =
        enter(
            node.user(
                "{tenant: %s, profiles: [{key: a}, {key: boss, roles: [admin]}]}"
                    .formatted(tenant.slug()),
                "{tenant: %s, roles: [owner]}".formatted(other.slug()),
                Fixture.NORTH));

    Screen home = open(browser, tenant.route());
    assertThat(home.html().select(".switcher a").eachText())
        .containsExactlyInAnyOrder(other.slug(), part.slug());
    assertThat(notice(send(home.follow(part.slug()).follow("Settings"), "name", "Renamed")))
        .isEqualTo("Saved.");
    assertThat(
            send(
                    open(browser, tenant.route("/invitations/-/new")),
                    "email",
                    "a@example.com",
                    "roles",
                    "owner")
                .alert())
        .contains("rank above their own");
  }

  @Test
  void rightsCountAsTheyAreNow() {
    Organisation.Person person = tenant.person("admin");
    Screen form = open(enter(person.user()), tenant.route("/settings"));
    ops.patch(tenant.route("/members/" + person.id()), "{'roles': ['member']}").expect(200);

    assertThat(send(form, "name", "Too late").reply().status()).isEqualTo(404);
    assertThat(open(form.browser(), "").title()).isEqualTo("Not for your account");
  }

  @Test
  void aTenantsPolicyHoldsInItsConsoleAndASignInLastsTwelveHours() {
    Browser browser = enter(tenant.person("admin").user());
    clock.advance(Duration.ofMinutes(1));
    assertThat(
            send(open(browser, tenant.route("/settings/policy")), "require_second_factor", "on")
                .html()
                .select(".qr"))
        .hasSize(1);

    clock.advance(Duration.ofHours(12));
    Screen again = open(admin, "/clients?q=shop");
    assertThat(again.title()).isEqualTo("Confirm that it is you");
    assertThat(again.html().select("input[name=password]")).hasSize(1);
  }

  @Test
  void outsideDevStaffNeedASecondFactorForTheConsoleAndTheApiButNotForOtherApps() {
    User user = staff("auditor");
    Tokens oneFactor = node.app("office").signIn(user, "scope", "lintel:admin");
    Browser browser = node.browser().via(otherNode);

    assertThat(otherNode.app("shop").open(browser).signIn(user).result()).containsKey("code");
    assertThat(open(browser, "/users").html().select(".qr")).hasSize(1);
    assertThat(otherNode.app("office").open(browser, "scope", "lintel:admin").html().select(".qr"))
        .hasSize(1);
    new Api(otherNode, oneFactor.access()).get("/users").expect(403);
    new Api(node, oneFactor.access()).get("/users").expect(200);
  }

  @Test
  void refusalsAreOnRecordEvenWhenAnEditIsRolledBack() {
    Organisation.Person person = tenant.person("admin");
    Browser own = enter(person.user());
    Screen form = open(own, tenant.route("/members/" + person.id() + "/settings"));

    assertThat(
            own.post(form.url(), Http.with(form.hiddenFields(), "roles", "owner")).reply().status())
        .isEqualTo(403);
    open(own, "/tenants/north/members");
    assertThat(
            ops.get("/audit-events?action=access.denied&actor=" + person.id())
                .each("details/route"))
        .containsExactly(
            "GET /admin/tenants/{t}/members", "POST /admin/tenants/{t}/members/{id}/settings");
  }

  @Test
  void aFormSentAfterTwelveHoursComesBackAndSaysThatNothingWasChanged() {
    User user = tenant.person("admin").user();
    Screen form = open(enter(user), tenant.route("/settings"));
    clock.advance(Duration.ofHours(13));

    Screen back = send(form, "name", "Too late").signIn(user);

    assertThat(back.url()).isEqualTo(form.url());
    assertThat(notice(back)).contains("nothing was changed");
  }
}
