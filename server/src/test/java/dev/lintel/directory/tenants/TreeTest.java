package dev.lintel.directory.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import org.junit.jupiter.api.Test;

class TreeTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation root = Organisation.create(node);
  private final Organisation child = under(root);
  private final Organisation grandchild = under(child);

  private static Organisation under(Organisation parent) {
    return Organisation.create(node, ", 'parent': '%s'", parent.slug());
  }

  @Test
  void relativesAreListedToADepth() {
    assertThat(ops.get(grandchild.route("/ancestors")).each("slug"))
        .containsExactly(child.slug(), root.slug());
    assertThat(ops.get(grandchild.route("/ancestors?depth=1")).each("slug"))
        .containsExactly(child.slug());
    assertThat(ops.get(root.route("/descendants")).each("depth"))
        .containsExactlyInAnyOrder("1", "2");
    assertThat(ops.get(root.route("/descendants?depth=1")).each("slug"))
        .containsExactly(child.slug());
    ops.get(root.route("/descendants?dept=1")).expect(400);
    assertThat(ops.delete(child.route()).outcome()).isEqualTo("409 has_children");
  }

  @Test
  void ownersAndAdminsReachDownAndItIsShownFromWhere() {
    Organisation.Person admin = root.person("admin, teacher");

    Organisation.Person below = grandchild.signIn(admin.user());

    assertThat(below.tokens().accessClaims()).containsEntry("roles", List.of("admin"));
    assertThat(below.api().get("/me/permissions").at("/inherited").toString())
        .isEqualTo(Api.json("[{'role':'admin','from':'%s'}]", root.slug()));
    assertThat(admin.api().get(grandchild.route("/inherited-members")).each("inherited_from"))
        .containsExactly(root.slug());
    assertThat(shop.open(browser).signIn(admin.user()).choices("tenant"))
        .containsExactlyInAnyOrder(root.slug(), child.slug(), grandchild.slug());
    below.api().get(root.route()).expect(404);

    ops.patch(root.route("/members/" + admin.id()), "{'roles': ['member']}").expect(200);
    below.api().on(otherNode).get(grandchild.route()).expect(401);
    admin.api().get(child.route()).expect(404);
    assertThat(shop.open(browser, "tenant", child.slug()).error()).isEqualTo("access_denied");
  }

  @Test
  void anOwnerChoosesWhichRolesReachDownAndTheyAddToAMembership() {
    User user =
        node.user(
            "{tenant: %s, roles: [teacher]}".formatted(root.slug()),
            "{tenant: %s, roles: [viewer]}".formatted(child.slug()));

    root.person("admin").api().patch(root.route(), "{'inherited_roles': ['teacher']}").expect(403);
    root.person("owner").api().patch(root.route(), "{'inherited_roles': ['teacher']}").expect(200);
    assertThat(child.signIn(user).tokens().accessClaims())
        .containsEntry("roles", List.of("viewer", "teacher"));

    ops.patch(root.route(), "{'status': 'suspended'}").expect(200);
    assertThat(child.signIn(user).tokens().accessClaims())
        .containsEntry("roles", List.of("viewer"));
  }

  @Test
  void theWayThroughTheParentKeepsToTheChildsPolicy() {
    Api owner = root.person("owner").api();

    owner.patch(child.route(), "{'require_second_factor': true}").expect(200);

    owner.get(child.route("/members")).expect(404);
    Api key =
        new Api(
            node, owner.post(root.route("/api-keys"), "{'scopes': 'lintel:admin'}").text("key"));
    key.get(child.route("/members")).expect(404);
    key.get(grandchild.route("/members")).expect(200);
  }

  @Test
  void aProfilesRankReachesNoDescendant() {
    Api boss =
        root.signIn(
                node.user(
                    "{tenant: %s, profiles: [{key: boss, roles: [admin]}]}".formatted(root.slug())))
            .api();

    boss.get(root.route("/members")).expect(200);
    boss.get(child.route("/members")).expect(404);
  }

  @Test
  void aCycleIsRefusedEvenIfTwoMovesWouldMakeItTogether() {
    assertThat(ops.patch(root.route(), "{'parent': '%s'}", grandchild.slug()).outcome())
        .isEqualTo("409 cycle");
    assertThat(ops.patch(root.route(), "{'parent': '%s'}", root.slug()).outcome())
        .isEqualTo("409 cycle");

    List<Organisation> pair = List.of(root, Organisation.create(node));
    assertThat(
            Together.run(
                2,
                i ->
                    ops.on(i == 0 ? node : otherNode)
                        .patch(pair.get(i).route(), "{'parent': '%s'}", pair.get(1 - i).slug())
                        .outcome()))
        .containsExactlyInAnyOrder("200", "409 cycle");
  }

  @Test
  void aMoveTakesTheDescendantsAlongAndCannotMakeTheTreeTooDeep() {
    Organisation deep = Organisation.create(node);
    for (int i = 0; i < 8; i++) {
      deep = under(deep);
    }

    assertThat(ops.patch(root.route(), "{'parent': '%s'}", deep.slug()).outcome())
        .isEqualTo("409 too_deep");
    ops.patch(child.route(), "{'parent': '%s'}", deep.slug()).expect(200);

    assertThat(ops.get(grandchild.route("/ancestors")).each("slug"))
        .hasSize(10)
        .startsWith(child.slug(), deep.slug())
        .doesNotContain(root.slug());
  }

  @Test
  void withinOnesOwnTreeAnOwnerMovesAloneButNoChildLeavesByItself() {
    root.person("admin")
        .api()
        .patch(grandchild.route(), "{'parent': '%s'}", root.slug())
        .expect(403);
    child.person("owner").api().patch(child.route(), "{'parent': null}").expect(403);

    assertThat(
            root.person("owner")
                .api()
                .patch(grandchild.route(), "{'parent': '%s'}", root.slug())
                .text("parent"))
        .isEqualTo(root.slug());
  }

  @Test
  void aMoveToAnotherTreeWaitsForTheOwnersOfBothSides() {
    Organisation other = Organisation.create(node);
    Api leaving = root.person("owner").api();
    Api joining = other.person("owner").api();
    String move = "{'tenant': '%s', 'parent': '%s'}".formatted(child.slug(), other.slug());

    leaving.patch(child.route(), "{'parent': '%s'}", other.slug()).expect(404);
    assertThat(joining.post(other.route("/moves"), move).expect(202).texts("/awaiting"))
        .containsExactly("tenant", "old_parent");
    joining.delete(other.route("/moves")).expect(204);
    assertThat(leaving.post(root.route("/moves"), move).expect(202).texts("/awaiting"))
        .containsExactly("new_parent");
    joining.get(grandchild.route()).expect(404);

    joining.post(other.route("/moves"), move).expect(200);

    joining.get(grandchild.route()).expect(200);
    leaving.get(grandchild.route()).expect(404);
  }
}
