package dev.lintel.directory.tenants;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TenantsTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation tenant =
      Organisation.create(node, ", 'name': 'Old', 'attributes': {'plan': 'gold', 'seats': 7}");

  @Test
  void anAdminChangesWhatIsNamedAndTheTrailHasBeforeAndAfter() {
    Api admin = tenant.person("admin").api();

    Reply changed =
        admin
            .patch(
                tenant.route(),
                "{'name': 'New', 'attributes': {'plan': null, 'ids': [1, '2']}, 'contact': {'phone_number': '+49 30 901820'}}")
            .expect(200);

    assertThat(changed.at("/attributes").toString())
        .isEqualTo(Api.json("{'ids':[1,'2'],'seats':7}"));
    assertThat(changed.at("/contact/phone_number").asString()).isEqualTo("+4930901820");
    assertThat(admin.get("/tenants/" + changed.text("id")).body()).isEqualTo(changed.body());
    assertThat(
            database.column(
                "select concat(details #>> '{before,name}', '>', details #>> '{after,name}') from audit_events where resource_id = ? and action = 'tenant.updated'",
                changed.text("id")))
        .containsExactly("Old>New");
  }

  @Test
  void privateAttributesAreForAdminsAndPublicOnesForAnyone() {
    ops.patch(
            tenant.route(),
            "{'public_attributes': {'motto': 'Learn'}, 'contact': {'name': 'Office'}}")
        .expect(200);

    assertThat(tenant.person("member").api().get(tenant.route()).body())
        .contains("Learn", "Office")
        .doesNotContain("gold");
    assertThat(new Api(otherNode, null).get(tenant.route("/branding")).body())
        .contains("Old", "Learn")
        .doesNotContain("gold", "Office");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      {'status': 'suspended'}            | 403 forbidden
      {'member_limit': 99}               | 403 forbidden
      {'slug': 'another'}                | 400 validation_failed
      {'colour': 'red; background: url'} | 400 validation_failed
      {'attributes': {'a': '\\u0000'}}   | 400 validation_failed
      {'attributes': [1]}                | 400 validation_failed
      {'inherited_roles': ['nobody']}    | 400 unknown_role
      {'status': 'active'}               | 200
      """)
  void anOwnerSends(String patch, String outcome) {
    assertThat(tenant.person("owner").api().patch(tenant.route(), patch).outcome())
        .isEqualTo(outcome);
  }

  @Test
  void suspendingPausesEveryTokenAndDeletingKeepsTheSlug() {
    Organisation.Person owner = tenant.person("owner");

    ops.patch(tenant.route(), "{'status': 'suspended'}").expect(200);
    owner.api().on(otherNode).get(tenant.route()).expect(401);
    ops.patch(tenant.route(), "{'status': 'active'}").expect(200);
    owner.api().get(tenant.route()).expect(200);

    ops.delete(tenant.route()).expect(204);
    ops.delete(tenant.route()).expect(204);
    owner.api().get(tenant.route()).expect(401);
    new Api(node, null).get(tenant.route("/branding")).expect(404);
    assertThat(ops.post("/tenants", "{'slug': '%s'}", tenant.slug()).outcome())
        .isEqualTo("409 slug_taken");
    assertThat(ops.get("/tenants?q=" + tenant.slug()).each("slug")).doesNotContain(tenant.slug());
    assertThat(ops.get("/tenants?status=deleted&q=" + tenant.slug()).each("slug"))
        .contains(tenant.slug());
    assertThat(tenant.trail(database, "tenant.deleted")).hasSize(1);
  }

  @Test
  void ofTwoWhoCreateOneSlugOneWins() {
    String slug = tenant.slug() + "-twin";

    assertThat(
            Together.run(
                2,
                i ->
                    ops.on(i == 0 ? node : otherNode)
                        .post("/tenants", "{'slug': '%s'}", slug)
                        .outcome()))
        .containsExactlyInAnyOrder("201", "409 slug_taken");
    assertThat(
            ops.post("/tenants", "{'slug': '%s'}", ops.get(tenant.route()).text("id"))
                .text("detail"))
        .contains("form of an id");
  }

  @Test
  void aTenantIsCreatedWithItsOwnerOrNotAtAll() {
    User known = node.user();
    User unknown = User.fresh();

    Organisation first = Organisation.create(node, ", 'owner': '%s'", known.email());
    Organisation second =
        Organisation.create(node, ", 'name': 'Second', 'owner': '%s'", unknown.email());

    assertThat(first.signIn(known).tokens().accessClaims())
        .containsEntry("roles", List.of("owner"));
    assertThat(ops.get(second.route("/members")).each("status")).containsExactly("pending");
    assertThat(mailbox.next(unknown.email()).subject()).isEqualTo("You are invited to join Second");
    ops.post("/tenants", "{'slug': 'ownerless', 'owner': '%s'}", UUID.randomUUID()).expect(400);
    ops.get("/tenants/ownerless").expect(404);
  }

  @Test
  void aPersonFoundsATenantOwnsItAndCanSwitchToIt() {
    Organisation.Person person = tenant.person("viewer");
    String slug = tenant.slug() + "-own";

    person
        .api()
        .post("/me/tenants", "{'slug': '%s', 'parent': '%s'}", slug, tenant.slug())
        .expect(403);
    person.api().post("/me/tenants", "{'slug': '%s', 'member_limit': 5}", slug).expect(403);
    person.api().post("/me/tenants", "{'slug': '%s', 'name': 'Mine'}", slug).expect(201);

    assertThat(
            node.app("office")
                .refresh(person.tokens().refresh(), "tenant", slug)
                .tokens()
                .accessClaims())
        .containsEntry("roles", List.of("owner"));
    assertThat(
            IntStream.range(0, 10)
                .mapToObj(
                    i -> person.api().post("/me/tenants", "{'slug': '%s'}", slug + i).status()))
        .endsWith(201, 429);
  }
}
