package dev.lintel.directory.members;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.directory.users.AccountDeletions;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MembersTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation tenant = Organisation.create(node);

  private String member(Organisation.Person person) {
    return tenant.route("/members/" + person.id());
  }

  @Test
  void anAdminAssignsAnyApplicationRoleButNoRankAboveTheirOwn() {
    Api admin = tenant.person("admin").api();
    Organisation.Person kim = tenant.person("member");

    admin.patch(member(kim), "{'roles': ['owner']}").expect(403);
    admin.patch(member(kim), "{'profiles': [{'key': 'boss', 'roles': ['owner']}]}").expect(403);
    admin
        .post(tenant.route("/invitations"), "{'email': 'a@example.com', 'roles': ['owner']}")
        .expect(403);
    admin
        .post(tenant.route("/assignments"), "{'user_id': '%s', 'role': 'admin'}", kim.id())
        .expect(400);
    admin
        .post(
            tenant.route("/assignments"),
            "{'user_id': '%s', 'role': 'teacher', 'starts_at': '0000-01-01'}",
            kim.id())
        .expect(400);
    assertThat(admin.patch(member(kim), "{'roles': ['teachr']}").text("detail"))
        .contains("Did you mean \"teacher\"?");
    assertThat(admin.patch(member(kim), "{'email': 'mine@example.com'}").outcome())
        .isEqualTo("400 validation_failed");
    admin.patch(member(kim), "{'roles': ['admin', 'teacher']}").expect(200);

    kim.api().on(otherNode).get(tenant.route("/members")).expect(200);
    assertThat(
            database.column(
                "select concat(details #> '{before,roles}', details #> '{after,roles}') from audit_events where action = 'membership.updated' and resource_id = ?",
                kim.id().toString()))
        .containsExactly("[\"member\"][\"admin\", \"teacher\"]");
  }

  @Test
  void onlyAnOwnerChangesAnOwner() {
    Api admin = tenant.person("admin").api();
    Organisation.Person owner = tenant.person("owner");
    Api second = tenant.person("owner").api();

    admin.patch(member(owner), "{'status': 'suspended'}").expect(403);
    admin.patch(member(owner), "{'roles': ['member']}").expect(403);
    admin.delete(member(owner)).expect(403);
    admin
        .post(tenant.route("/assignments"), "{'user_id': '%s', 'role': 'teacher'}", owner.id())
        .expect(403);
    second.patch(member(owner), "{'roles': ['member']}").expect(200);
  }

  @Test
  void theLastOwnerStaysWhoeverAsksAndHowever() {
    Organisation.Person owner = tenant.person("owner");
    tenant.person("member");
    ops.patch("/users/" + tenant.person("owner").id(), "{'status': 'disabled'}").expect(200);
    ops.patch("/users/" + tenant.person("owner").id(), "{'valid_until': '2020-01-01'}").expect(200);

    assertThat(
            List.of(
                ops.patch(member(owner), "{'roles': ['admin']}"),
                ops.patch(member(owner), "{'status': 'suspended'}"),
                ops.delete(member(owner)),
                ops.delete("/users/" + owner.id()),
                owner.api().delete("/me" + tenant.route()),
                owner.api().delete("/me")))
        .extracting(Reply::outcome)
        .containsOnly("409 last_owner");
  }

  @Test
  void ofOwnersWhoAllLeaveAtOnceOneStays() {
    List<Organisation.Person> owners =
        IntStream.range(0, 4).mapToObj(i -> tenant.person("owner")).toList();

    List<String> outcomes =
        Together.run(
            4,
            i ->
                (i % 2 == 0
                        ? ops.delete(member(owners.get(i)))
                        : owners.get(i).api().on(otherNode).delete("/me" + tenant.route()))
                    .outcome());

    assertThat(outcomes).containsExactlyInAnyOrder("204", "204", "204", "409 last_owner");
  }

  @Test
  void aSuspensionPausesTokensAndEachActivationIsOneEvent() {
    Organisation.Person kim = tenant.person("member");

    ops.patch(member(kim), "{'status': 'suspended'}").expect(200);
    kim.api().get("/me").expect(401);
    Together.run(
        4,
        i ->
            ops.on(i % 2 == 0 ? node : otherNode)
                .patch(member(kim), "{'status': 'active'}")
                .expect(200));
    ops.patch(member(kim), "{'roles': ['viewer']}").expect(200);

    kim.api().get("/me").expect(200);
    assertThat(tenant.trail(database, "membership.activated")).hasSize(2);
  }

  @Test
  void aCancellationEndsTokensForGoodAndNoAdminUndoesIt() {
    Organisation.Person kim = tenant.person("member");
    Api owner = tenant.person("owner").api();
    owner
        .post(tenant.route("/assignments"), "{'user_id': '%s', 'role': 'teacher'}", kim.id())
        .expect(201);

    owner.delete(member(kim)).expect(204);
    assertThat(owner.patch(member(kim), "{'status': 'active'}").outcome())
        .isEqualTo("409 cancelled");
    ops.post(tenant.route("/members"), "{'user_id': '%s'}", kim.id()).expect(201);

    kim.api().get("/me").expect(401);
    assertThat(tenant.signIn(kim.user()).tokens().accessClaims())
        .containsEntry("roles", List.of("member"));
  }

  @Test
  void aPlatformAdminAddsABatchUpToTheLimitWithAResultForEach() {
    ops.patch(tenant.route(), "{'member_limit': 2}").expect(200);
    List<String> people = Stream.generate(() -> node.user().email()).limit(3).toList();

    Reply batch =
        ops.post(
            tenant.route("/members/batch"),
            "{'items': [{'email': '%s', 'roles': ['teacher']}, {'email': '%1$s'}, {'email': 'nobody@example.com'}, {}, {'email': '%s'}, {'email': '%s'}]}",
            people.toArray());

    assertThat(batch.each("status")).containsExactly("201", "409", "404", "400", "201", "409");
    assertThat(batch.each("code")).endsWith("member_limit");
    assertThat(ops.post(tenant.route("/invitations"), "{'email': 'late@example.com'}").outcome())
        .isEqualTo("409 member_limit");
  }

  @Test
  void theLimitHoldsForRequestsAtOnce() {
    ops.patch(tenant.route(), "{'member_limit': 2}").expect(200);

    assertThat(
            Together.run(
                6,
                i ->
                    ops.on(i % 2 == 0 ? node : otherNode)
                        .post(tenant.route("/invitations"), "{'email': 'seat%s@example.com'}", i)
                        .status()))
        .filteredOn(status -> status == 201)
        .hasSize(2);
  }

  @Test
  void aListIsPagedByAddressAndSearchedByTheStartOfAnyName() {
    ops.post(
            tenant.route("/invitations/batch"),
            """
        {'items': [{'email': 'c@list.example', 'given_name': 'Zoë', 'family_name': 'Özil', 'roles': ['teacher']},
          {'email': 'a@list.example', 'given_name': 'Zoe', 'family_name': 'Berg'}, {'email': 'B@list.example', 'family_name': '100%%'}]}""")
        .expect(200);
    Function<String, List<String>> find =
        query -> ops.get(tenant.route("/members?" + query)).each("email");

    Reply first = ops.get(tenant.route("/members?limit=2"));
    assertThat(first.each("email")).containsExactly("a@list.example", "B@list.example");
    assertThat(find.apply("cursor=" + first.text("next_cursor"))).containsExactly("c@list.example");
    assertThat(find.apply("q=zo")).hasSize(2);
    assertThat(
            find.apply(
                "q=zo&cursor="
                    + ops.get(tenant.route("/members?q=zo&limit=1")).text("next_cursor")))
        .hasSize(1);
    assertThat(find.apply("q=%C3%B6Z+zo")).containsExactly("c@list.example");
    assertThat(find.apply("q=berg+a@+zoe")).containsExactly("a@list.example");
    assertThat(find.apply("q=berg+c@")).isEmpty();
    assertThat(find.apply("q=zo+z&role=teacher")).containsExactly("c@list.example");
    Reply one = ops.get(tenant.route("/members?q=zo+z&limit=1"));
    assertThat(find.apply("q=zo+z&cursor=" + one.text("next_cursor")))
        .hasSize(1)
        .doesNotContainAnyElementsOf(one.each("email"));
    assertThat(find.apply("q=%25")).isEmpty();
    assertThat(find.apply("role=teacher&status=pending")).containsExactly("c@list.example");
    assertThat(find.apply("email=b@LIST.example")).containsExactly("B@list.example");
    ops.get(tenant.route("/members?cursor=AA")).expect(400);
  }

  @Test
  void aTenantSeesANewNameOnlyWhileThePersonIsItsMember() {
    Organisation left = Organisation.create(node);
    Organisation.Person kim =
        tenant.signIn(
            node.user(
                "{tenant: %s}".formatted(tenant.slug()), "{tenant: %s}".formatted(left.slug())));

    kim.api().delete("/me" + left.route()).expect(204);
    kim.api().patch("/me", "{'family_name': 'Married'}").expect(200);

    assertThat(ops.get(tenant.route("/members?q=marr")).each("family_name"))
        .containsExactly("Married");
    assertThat(ops.get(left.route("/members")).each("family_name")).containsExactly("Berg");

    kim.api().delete("/me").expect(204);
    clock.advance(Duration.ofDays(31));
    node.application().service(AccountDeletions.class).anonymiseDue();
    Together.eventually(
        "the names are erased",
        () ->
            database.count(
                    "memberships where user_id = ? and family_name is null and email is null",
                    kim.id())
                == 2);
  }
}
