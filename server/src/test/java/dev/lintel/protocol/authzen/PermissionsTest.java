package dev.lintel.protocol.authzen;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Together;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * On the manual's worked example, in an installation of its own since a catalogue binds every role.
 */
class PermissionsTest {
  @AutoClose private static final Installation installation = new Installation();
  private static final Node node = installation.start();
  private static final Node otherNode = installation.start();
  private static String manual;

  private final Api ops = Api.admin(node);
  private final Api service = new Api(node, node.app("machine").machineToken().tokens().access());
  private final Organisation tenant = Organisation.create(node, ", 'attributes': {'plan': 'gold'}");
  private final Organisation.Person kim =
      tenant.signIn(
          node.user(
              "{tenant: %s, roles: [member, teacher], attributes: {class_ids: [7, 8]}}"
                  .formatted(tenant.slug())));

  @BeforeAll
  static void applyTheExample() throws IOException {
    manual = Files.readString(Path.of("../docs/tenants/permissions.md"));
    node.apply(block("yaml"));
  }

  private static String block(String language) {
    return manual.split("```" + language + "\n")[1].split("```")[0];
  }

  private Reply ask(Api by, String action, String resource) {
    return by.post(
        "/access/v1/evaluation",
        "{'subject': {'type': 'user', 'id': '%s'}, 'action': {'name': '%s'}, 'resource': {%s}, 'context': {'tenant': '%s'}}",
        kim.id(),
        action,
        Api.json(resource),
        tenant.slug());
  }

  private String reason(String action, String resource) {
    Reply reply = ask(service, action, resource).expect(200);
    assertThat(reply.at("/decision").asBoolean())
        .isEqualTo(reply.at("/context/reason").asString().equals("granted"));
    return reply.at("/context/reason").asString();
  }

  private void give(String roles) {
    ops.patch(tenant.route("/members/" + kim.id()), "{'roles': [%s]}", Api.json(roles)).expect(200);
  }

  private Object permissionsInToken() {
    return tenant.signIn(kim.user()).tokens().accessClaims().get("permissions");
  }

  @Test
  void theManualsRequestGetsTheManualsAnswer() {
    String sub = ops.get("/users?email=kim@example.com").each("id").get(0);
    String request = manual.split("evaluation -d '")[1].split("'\n```")[0].replace("'$SUB'", sub);

    assertThat(service.send("POST", "/access/v1/evaluation", request).at(""))
        .isEqualTo(Json.MAPPER.readTree(block("json")));
  }

  @Test
  void anActionCountsOnlyWithItsFieldGroupsAndRolesAddUp() {
    assertThat(reason("create", "'type': 'students'")).isEqualTo("missing_field_group");
    assertThat(permissionsInToken()).isEqualTo(List.of("students.identity:read"));

    ops.post(
            tenant.route("/roles"),
            "{'key': 'registrar', 'permissions': ['students.identity:write']}")
        .expect(201);
    give("'teacher', 'registrar'");

    assertThat(reason("create", "'type': 'students'")).isEqualTo("granted");
    assertThat(permissionsInToken())
        .isEqualTo(List.of("students.create", "students.identity:read", "students.identity:write"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      'class_id': 7    | granted
      'class_id': 7.0  | granted
      'class_id': 9    | condition_not_met
      'class_id': '7'  | condition_not_met
      'class_id': null | condition_failed
      'other': 7       | condition_failed
      """)
  void aConditionGrantsOnlyIfItIsTrue(String properties, String reason) {
    assertThat(reason("grades:write", "'type': 'students', 'properties': {" + properties + "}"))
        .isEqualTo(reason);
  }

  @Test
  void conditionsSeeTenantAndTimeAndNoRequestCanForgeThem() {
    String condition =
        "tenant.plan == 'gold' && request.time + duration('1h') > timestamp('2020-01-01T00:00:00Z') && resource.owner == user.id && user.class_ids.exists(c, c > 7.5)";
    ops.send(
            "POST",
            tenant.route("/roles"),
            Json.write(
                Map.of(
                    "key",
                    "own",
                    "grants",
                    List.of(
                        Map.of("permissions", List.of("projects.close"), "condition", condition)))))
        .expect(201);
    give("'own'");
    String request =
        "{'subject': {'type': 'user', 'id': '%s', 'properties': {'id': 'x'}}, 'action': {'name': 'close'}, 'resource': {'type': 'projects', 'properties': {'owner': '%s'}}, 'context': {'time': 'never'}}";

    assertThat(kim.api().post("/access/v1/evaluation", request, kim.id(), kim.id()).json())
        .containsEntry("decision", true);
    assertThat(kim.api().post("/access/v1/evaluation", request, kim.id(), "x").json())
        .containsEntry("decision", false);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "resource.a ==",
        "person.id == 1",
        "1 + 1",
        "resource.a + resource.a == 1",
        "[1].map(x, x) == []",
        "resource.a.matches(resource.b)",
        "resource.a.contains(resource.b)"
      })
  void aConditionIsCheckedWhenItIsSaved(String condition) {
    assertThat(
            ops.post(
                    tenant.route("/roles"),
                    "{'key': 'bad', 'grants': [{'condition': '%s'}]}",
                    condition)
                .expect(400)
                .text("detail"))
        .startsWith("condition ");
  }

  @Test
  void aConditionThatWouldRunLongFails() {
    ops.post(
            tenant.route("/roles"),
            "{'key': 'slow', 'grants': [{'permissions': ['projects.close'], 'condition': 'resource.n.all(a, resource.n.all(b, true))'}]}")
        .expect(201);
    give("'slow'");

    assertThat(reason("close", "'type': 'projects', 'properties': {'n': [1, 2]}"))
        .isEqualTo("granted");
    assertThat(
            reason("close", "'type': 'projects', 'properties': {'n': [" + "1,".repeat(100) + "1]}"))
        .isEqualTo("condition_failed");
  }

  @Test
  void whatATenantDefinesAndWhatAQuestionCarriesAreBounded() {
    String many =
        "["
            + String.join(",", Collections.nCopies(50, "{'permissions': [], 'condition': 'true'}"))
            + "]";
    assertThat(
            IntStream.range(0, 5)
                .mapToObj(
                    i ->
                        ops.post(
                                tenant.route("/roles"), "{'key': 'r%s', 'grants': " + many + "}", i)
                            .outcome()))
        .endsWith("201", "409 too_many");
    assertThat(
            ask(
                    service,
                    "grade",
                    "'type': 'students', 'properties': {'n': [" + "1,".repeat(1000) + "1]}")
                .text("detail"))
        .contains("1,000 values");
    assertThat(
            service
                .post("/access/v1/evaluations", "{'x': [" + "{},".repeat(30_000) + "{}]}")
                .text("detail"))
        .contains("more than 50000");
  }

  @Test
  void aNullInAListDoesNotMakeAllTrue() {
    ops.post(
            tenant.route("/roles"),
            "{'key': 'sole', 'grants': [{'permissions': ['projects.close'], 'condition': 'resource.owners.all(o, o == user.id)'}]}")
        .expect(201);
    give("'sole'");

    assertThat(reason("close", "'type': 'projects', 'properties': {'owners': [null]}"))
        .isEqualTo("condition_not_met");
  }

  @Test
  void batchesThatAreLargeGiveTheirTurnBack() {
    String item = "{'resource': {'type': 'students', 'id': '%s'}}".formatted("s".repeat(100));
    String batch =
        "{'subject': {'type': 'user', 'id': '%s'}, 'action': {'name': 'identity:read'}, 'evaluations': ["
            + String.join(",", Collections.nCopies(500, item))
            + "]}";

    for (int i = 0; i < 9; i++) {
      assertThat(
              kim.api()
                  .post("/access/v1/evaluations", batch, kim.id())
                  .at("/evaluations/499/decision")
                  .asBoolean())
          .isTrue();
    }
  }

  @Test
  void aRoleForOneResourceHoldsThereAloneAndIsInNoToken() {
    String lead =
        "{'user_id': '%s', 'role': 'lead', 'resource_type': 'projects', 'resource_id': '7'}"
            .formatted(kim.id());
    Reply batch =
        ops.post(
            tenant.route("/assignments/batch"),
            "{'items': [" + lead + ", " + lead + ", {'role': 'lead'}]}");
    assertThat(batch.each("status")).containsExactly("201", "200", "400");

    assertThat(
            Stream.of(
                    "'type': 'projects', 'id': '7'",
                    "'type': 'projects', 'id': '8'",
                    "'type': 'projects'")
                .map(resource -> reason("close", resource)))
        .containsExactly("granted", "not_granted", "not_granted");
    assertThat(tenant.signIn(kim.user()).tokens().accessClaims().toString())
        .doesNotContain("lead", "projects");
    Reply compiled = kim.api().get("/me/permissions");
    assertThat(compiled.texts("/permissions")).containsExactly("students.identity:read");
    assertThat(compiled.texts("/fields/students/readable_fields"))
        .containsExactly("born_on", "name");
    assertThat(compiled.at("/limited").findValuesAsString("permission"))
        .containsExactly(
            "students.grades:write", "students.grades:read", "projects.close", "students.grade");

    ops.delete(tenant.route("/assignments/" + batch.each("result/id").get(0))).expect(204);
    assertThat(reason("close", "'type': 'projects', 'id': '7'")).isEqualTo("not_granted");
  }

  @Test
  void anAssignmentHoldsFromItsStartUntilItsEnd() {
    Instant now = installation.clock.instant();
    ops.post(
            tenant.route("/assignments"),
            "{'user_id': '%s', 'role': 'lead', 'starts_at': '%s', 'ends_at': '%s'}",
            kim.id(),
            now.plusSeconds(10),
            now.plusSeconds(20))
        .expect(201);

    List<Boolean> held =
        IntStream.of(9, 1, 9, 1)
            .mapToObj(
                seconds -> {
                  installation.clock.advanceSeconds(seconds);
                  boolean introspected =
                      node.app("gateway")
                          .introspect(kim.api().token())
                          .texts("/permissions")
                          .contains("projects.close");
                  assertThat(reason("close", "'type': 'projects'").equals("granted"))
                      .isEqualTo(introspected);
                  return introspected;
                })
            .toList();

    assertThat(held).containsExactly(false, true, true, false);
  }

  @Test
  void aChangedPresetReachesEveryNodeButNotAClone() {
    String key = "preset-" + tenant.slug();
    ops.post("/roles", "{'key': '%s', 'permissions': ['projects.close']}", key).expect(201);
    ops.post(tenant.route("/roles"), "{'key': 'copy', 'clone_of': '%s'}", key).expect(201);
    give("'" + key + "'");
    Supplier<Boolean> elsewhere =
        () -> ask(service.on(otherNode), "close", "'type': 'projects'").at("/decision").asBoolean();
    Together.eventually("the other node grants it", elsewhere::get);

    ops.patch("/roles/" + key, "{'permissions': []}").expect(200);

    Together.eventually("the other node follows", () -> !elsewhere.get());
    assertThat(ops.get(tenant.route("/roles/copy")).texts("/permissions"))
        .containsExactly("projects.close");
    assertThat(ops.delete("/roles/" + key).outcome()).isEqualTo("409 in_use");
    give("'member'");
    ops.delete("/roles/" + key).expect(204);
  }

  @Test
  void aTenantsRolesKeepToTheRules() {
    Api owner = tenant.person("owner").api();
    Function<String, String> create = body -> owner.post(tenant.route("/roles"), body).outcome();

    assertThat(
            Stream.of(
                    "{'key': 'admin'}",
                    "{'key': 'teacher'}",
                    "{'key': 'a', 'includes': ['owner']}",
                    "{'key': 'a', 'includes': ['b']}",
                    "{'key': 'a', 'permissions': ['student.create']}",
                    "{'key': 'a', 'default_at_registration': true}",
                    "{'key': 'a'}",
                    "{'key': 'b', 'includes': ['a', 'staff']}")
                .map(create))
        .containsExactly(
            "400 validation_failed",
            "409 already_exists",
            "400 validation_failed",
            "400 unknown_role",
            "400 unknown_permission",
            "400 validation_failed",
            "201",
            "201");
    assertThat(owner.patch(tenant.route("/roles/a"), "{'includes': ['b']}").outcome())
        .isEqualTo("409 cycle");
    assertThat(owner.delete(tenant.route("/roles/a")).outcome()).isEqualTo("409 in_use");
    ops.post("/roles", "{'key': 'b', 'permissions': ['projects.close']}").expect(201);
    assertThat(owner.get(tenant.route("/roles/b")).json())
        .as("the tenant keeps its own")
        .containsEntry("origin", "tenant")
        .containsEntry("permissions", List.of());
    owner.patch(tenant.route("/roles/teacher"), "{'permissions': []}").expect(403);
    owner.delete(tenant.route("/roles/teacher")).expect(403);
    owner.delete(tenant.route("/roles/b")).expect(204);
    assertThat(tenant.trail(installation.database, "role."))
        .containsExactly("role.created", "role.created", "role.deleted");
  }

  @Test
  void aRoleIsNeverBothDeletedAndAssigned() {
    for (int round = 0; round < 6; round++) {
      String key = "raced" + round + tenant.slug();
      String roles = round % 2 == 0 ? "/roles" : tenant.route("/roles");
      ops.post(roles, "{'key': '%s'}", key).expect(201);

      List<String> outcomes =
          Together.run(
              2,
              i ->
                  (i == 0
                          ? ops.delete(roles + "/" + key)
                          : ops.on(otherNode)
                              .patch(
                                  tenant.route("/members/" + kim.id()), "{'roles': ['%s']}", key))
                      .outcome());

      assertThat(outcomes).isIn(List.of("204", "400 unknown_role"), List.of("409 in_use", "200"));
    }
  }

  @Test
  void aTenantAddsEntitiesAndFieldsThatNoOtherSees() {
    ops.post(
            tenant.route("/entities"),
            "{'key': 'boats', 'field_groups': [{'key': 'log'}], 'actions': [{'key': 'sail', 'requires': ['log:write']}]}")
        .expect(201);
    String field =
        "{'entity': 'students', 'field_group': '%s', 'key': '%s', 'type': 'choice', 'choices': ['S', 'M']}";
    assertThat(
            Stream.of(
                    List.of("identity", "shirt"),
                    List.of("identity", "maths"),
                    List.of("health", "diet"))
                .map(
                    values ->
                        ops.post(tenant.route("/custom-fields"), field, values.toArray()).status()))
        .containsExactly(201, 409, 400);
    ops.patch(tenant.route("/custom-fields/students.shirt"), "{'choices': ['S', 'M', 'L']}")
        .expect(200);
    ops.post(
            tenant.route("/roles"),
            "{'key': 'sailor', 'permissions': ['boats.sail'], 'grants': [{'permissions': ['boats.log:write'], 'condition': 'true'}]}")
        .expect(201);
    give("'sailor', 'staff'");

    assertThat(reason("sail", "'type': 'boats'")).isEqualTo("granted");
    assertThat(ask(service, "create", "'type': 'students'").texts("/context/readable_fields"))
        .containsExactly("born_on", "name", "shirt");
    assertThat(ops.get("/tenants/hill/entities").body())
        .contains("chess")
        .doesNotContain("boats", "shirt");
    assertThat(ops.delete(tenant.route("/entities/boats")).outcome()).isEqualTo("409 in_use");
    assertThat(ops.delete("/entities/students").outcome()).isEqualTo("409 in_use");

    ops.patch(tenant.route("/entities/boats"), "{'actions': []}").expect(200);
    assertThat(reason("sail", "'type': 'boats'")).isEqualTo("not_granted");
    ops.patch(tenant.route("/roles/sailor"), "{'permissions': [], 'grants': []}").expect(200);
    ops.delete(tenant.route("/entities/boats")).expect(204);
  }

  @Test
  void aPersonAsksOnlyAboutThemselvesAndAPinnedServiceOnlyAboutItsTenant() {
    node.apply(
        "clients: [{client_id: north-only, client_secret: '${SECRET}', grant_types: [client_credentials], tenant: north}]");
    Api ordinary = new Api(node, node.app("shop").signIn(kim.user()).access());
    String question =
        "{'subject': {'type': 'user', 'id': '%s'}, 'action': {'name': 'identity:read'}, 'resource': {'type': 'students'}, 'context': {%s}}";

    assertThat(ordinary.post("/access/v1/evaluation", question, kim.id(), "").json())
        .containsEntry("decision", true);
    ordinary
        .post("/access/v1/evaluation", question, kim.id(), Api.json("'tenant': 'hill'"))
        .expect(403);
    ordinary
        .post("/access/v1/evaluation", question, kim.id(), Api.json("'profile': 'staff'"))
        .expect(403);
    ask(tenant.person("owner").api(), "create", "'type': 'students'").expect(403);
    ask(
            new Api(node, node.app("north-only").machineToken().tokens().access()),
            "create",
            "'type': 'students'")
        .expect(403);
    assertThat(
            service
                .post("/access/v1/evaluation", question, kim.id(), "")
                .at("/context/reason")
                .asString())
        .as("outside any tenant")
        .isEqualTo("not_granted");
    assertThat(
            service.post("/access/v1/evaluation", "{'subject': {'type': 'user'}}").text("detail"))
        .isEqualTo("subject.id is missing.");
  }

  @Test
  void aProfilesRolesCountOnlyInItAndNoneForASuspendedMember() {
    ops.patch(
            tenant.route("/members/" + kim.id()),
            "{'profiles': [{'key': 'a', 'roles': ['lead']}, {'key': 'b'}]}")
        .expect(200);
    String batch =
        """
        {'subject': {'type': 'user', 'id': '%s'}, 'action': {'name': 'close'}, 'resource': {'type': 'projects'}, 'options': {'evaluations_semantic': '%s'},
         'evaluations': [{'context': {'tenant': '%s', 'profile': 'b'}}, {'context': {'tenant': '%3$s', 'profile': 'a'}},
           {'context': {'tenant': '%3$s', 'profile': 'c'}}, {'context': {'tenant': 'nowhere'}}, {'action': {}}]}""";
    Function<String, List<String>> reasons =
        semantic ->
            service
                .post("/access/v1/evaluations", batch, kim.id(), semantic, tenant.slug())
                .at("/evaluations")
                .findValuesAsString("reason");

    assertThat(reasons.apply("execute_all"))
        .containsExactly(
            "not_granted", "granted", "not_a_member", "not_a_member", "validation_failed");
    assertThat(reasons.apply("permit_on_first_permit")).hasSize(2);
    assertThat(reasons.apply("deny_on_first_deny")).hasSize(1);

    ops.patch(tenant.route("/members/" + kim.id()), "{'status': 'suspended'}").expect(200);
    assertThat(reasons.apply("execute_all")).startsWith("not_a_member", "not_a_member");
  }
}
