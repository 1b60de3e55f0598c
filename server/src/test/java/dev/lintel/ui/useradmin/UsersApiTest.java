package dev.lintel.ui.useradmin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class UsersApiTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final User user = User.fresh();

  @Test
  void anAccountIsCreatedWithItsMembershipsAndItsPersonSetsThePassword() {
    assertThat(
            ops.post("/users", "{'email': '%s', 'password': 'plinth marmalade 42'}", user.email())
                .text("detail"))
        .startsWith("\"password\" is not a known key");
    ops.post(
            "/users",
            "{'email': '%s', 'memberships': [{'tenant': 'north', 'roles': ['nobody']}]}",
            user.email())
        .expect(400);

    Reply made =
        ops.post(
                "/users",
                "{'email': '%s', 'roles': ['subscriber'], 'memberships': [{'tenant': 'north', 'profiles': [{'key': 'staff'}]}]}",
                user.email())
            .expect(201);

    Screen page = shop.open(browser).follow("Forgot password").submit("username", user.email());
    Tokens tokens =
        shop.tokens(
            page.submit("code", mailbox.next(user.email()).code())
                .submit("password", "plinth marmalade 42"));
    assertThat(tokens.accessClaims())
        .containsEntry("sub", made.text("id"))
        .containsEntry("active_profile", "staff")
        .containsEntry("roles", List.of("member", "subscriber"));
    assertThat(ops.get("/users/" + made.text("id")).body())
        .contains("north")
        .doesNotContain("password", "argon");
  }

  @Test
  void oneAddressIsOneAccountEvenForRequestsAtOnce() {
    assertThat(
            Together.run(
                4,
                i ->
                    ops.on(i % 2 == 0 ? node : otherNode)
                        .post(
                            "/users",
                            "{'email': '%s'}",
                            i < 2 ? user.email() : user.email().toUpperCase(Locale.ROOT))
                        .outcome()))
        .containsExactlyInAnyOrder(
            "201", "409 already_exists", "409 already_exists", "409 already_exists");
  }

  @Test
  void aPatchChangesWhatItNamesAndANewAddressIsNotProved() {
    Tokens tokens = shop.signIn(node.user());
    String route = "/users/" + tokens.userId();

    assertThat(
            ops.patch(route, "{'family_name': 'Ünique%s', 'given_name': null}", user.username())
                .json())
        .containsEntry("email_verified", true)
        .doesNotContainKey("given_name");
    assertThat(ops.patch(route, "{'email': '%s'}", user.email()).json())
        .containsEntry("email_verified", false);

    assertThat(ops.get("/users?q=%C3%BCnique" + user.username()).each("id"))
        .containsExactly(tokens.userId().toString());
    assertThat(ops.get("/users?email=" + user.email().toUpperCase(Locale.ROOT)).each("id"))
        .containsExactly(tokens.userId().toString());
    assertThat(ops.patch(route, "{'email': '%s'}", node.user().email()).outcome())
        .isEqualTo("409 already_exists");
    assertThat(ops.patch(route, "{'roles': ['owner']}").outcome()).isEqualTo("400 unknown_role");
    ops.get("/users?mail=x").expect(400);
  }

  @Test
  void deletingEndsEverythingAndNoRacingChangeBringsItBack() {
    Tokens tokens = shop.signIn(node.user(Fixture.NORTH));
    String route = "/users/" + tokens.userId();

    Together.run(
        4,
        i ->
            i % 2 == 0
                ? ops.delete(route).expect(204)
                : ops.on(otherNode).patch(route, "{'status': 'active'}"));

    ops.get(route).expect(404);
    assertThat(shop.isActive(tokens.access())).isFalse();
    assertThat(ops.get("/tenants/north/members/" + tokens.userId()).text("status"))
        .isEqualTo("cancelled");
  }

  @Test
  void aPlatformRoleIsInNoTenantsTokenAndSupportCannotTouchStaff() {
    node.apply(user.manifest("platform_role: support, memberships: [" + Fixture.NORTH + "]"));
    Organisation.Person support = new Organisation(node, "north").signIn(user);

    assertThat(support.tokens().accessClaims())
        .containsEntry("roles", List.of("member"))
        .containsEntry("permissions", List.of());
    assertThat(shop.open(browser, "tenant", "south").signIn(user).error())
        .isEqualTo("access_denied");
    support.api().post("/users/" + support.id() + "/password-reset", "{}").expect(403);
  }

  @Test
  void theLastPlatformAdminStaysEvenIfAllAreRemovedAtOnce() {
    try (Installation alone = new Installation()) {
      Node only = alone.start();
      List<Organisation.Person> admins =
          Stream.generate(User::fresh)
              .limit(3)
              .map(
                  each -> {
                    only.apply(
                        each.manifest(
                            "platform_role: admin, memberships: [" + Fixture.NORTH + "]"));
                    return new Organisation(only, "north").signIn(each);
                  })
              .toList();
      Api machine = Api.admin(only);

      List<Reply> replies =
          Together.run(
              4,
              i ->
                  switch (i) {
                    case 0 ->
                        admins
                            .get(0)
                            .api()
                            .patch("/users/" + admins.get(0).id(), "{'platform_role': null}");
                    case 1 ->
                        admins
                            .get(1)
                            .api()
                            .patch("/users/" + admins.get(1).id(), "{'valid_until': '2099-01-01'}");
                    case 2 -> admins.get(2).api().delete("/me");
                    default -> machine.patch("/clients/ops", "{'scope': 'orders'}");
                  });

      assertThat(replies)
          .extracting(Reply::outcome)
          .filteredOn(outcome -> !outcome.startsWith("20"))
          .containsExactly("409 last_platform_admin");
    }
  }
}
