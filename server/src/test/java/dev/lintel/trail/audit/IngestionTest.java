package dev.lintel.trail.audit;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IngestionTest extends ServerTest {
  private final Api ops = Api.admin(node);
  private final Organisation tenant = Organisation.create(node);
  private final String clientId = "billing-" + tenant.slug();
  private final Api service = service(clientId, "");

  private static Api service(String id, String more) {
    node.apply(
        "clients: [{client_id: %s, client_secret: '${SECRET}', grant_types: [client_credentials], scope: 'lintel:audit', %s}]"
            .formatted(id, more));
    return new Api(node, node.app(id).machineToken().tokens().access());
  }

  private static String record(String id, String more) {
    return "{'id': '%s', 'action': 'order.refunded', 'resource': {'type': 'order', 'id': '7'}%s}"
        .formatted(id, more);
  }

  private Reply stored() {
    return ops.get("/audit-events?source=client:" + clientId);
  }

  @Test
  void aRecordIsStoredOnceHoweverOftenAndWhereverItIsSent() {
    String body =
        record(
            "a",
            ", 'tenant': '%s', 'occurred_at': '2020-02-02T10:00:00+01:00', 'after': {'total': 12.5}"
                .formatted(tenant.slug()));
    assertThat(
            Together.run(
                6,
                i ->
                    service.on(i % 2 == 0 ? node : otherNode).post("/audit-events", body).status()))
        .containsOnlyOnce(201)
        .containsOnly(200, 201);

    assertThat(stored().each("occurred_at")).containsExactly("2020-02-02T09:00:00Z");
    assertThat(stored().each("after/total")).containsExactly("12.5");
    assertThat(service.post("/audit-events", record("a", "")).outcome()).isEqualTo("409 id_reused");
    service("other-" + clientId, "").post("/audit-events", record("a", "")).expect(201);
  }

  @Test
  void eachOfABatchStandsAlone() {
    Reply reply =
        service.post(
            "/audit-events/batch",
            "{'items': [%s, %s, %s, %s]}"
                .formatted(
                    record("a", ""),
                    record("b", ", 'outcome': 'fine'"),
                    record("a", ""),
                    record("c", "")));

    assertThat(reply.each("status")).containsExactly("201", "400", "200", "201");
    assertThat(stored().each("id")).containsExactlyInAnyOrder("a", "c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'source': 'lintel' | not a known key",
        "'tenant': 'nowhere' | a tenant's slug or id",
        "'occurred_at': '2999-01-01' | not be in the future",
        "'occurred_at': '1000-01-01T00:00:00+01:00' | before 1970",
        "'ip_address': 'host.example' | an IP address",
        "'actor': {'id': 'x'} | type is missing",
        "'details': {'a': '\\u0000'} | NUL",
        "'details': {'before': 1} | belongs beside it",
        "'user_agent': 'a\\nb' | one line"
      })
  void aBadOneIsRefusedByName(String more, String message) {
    assertThat(service.post("/audit-events", record("a", ", " + more)).expect(400).text("detail"))
        .contains(message);
    assertThat(stored().each("id")).isEmpty();
  }

  @Test
  void itCannotPassForLintelsOrActLikeIt() {
    Organisation.Person person = tenant.person("owner");
    try (Receiver receiver = new Receiver()) {
      person
          .api()
          .post(
              tenant.route("/webhooks"),
              "{'url': '%s', 'events': ['user.*', 'tenant.*']}",
              receiver.url())
          .expect(201);
      service
          .post(
              "/audit-events",
              "{'id': 'a', 'action': 'user.anonymised', 'tenant': '%s', 'resource': {'type': 'user', 'id': '%s'}}",
              tenant.slug(),
              person.id())
          .expect(201);
      ops.patch(tenant.route(), "{'name': 'Later'}");

      receiver.await(1);
      assertThat(receiver.each("/type")).containsExactly("tenant.updated");
    }
    assertThat(ops.get(tenant.route("/audit-events?action=user.anonymised")).each("source"))
        .containsExactly("client:" + clientId);
    assertThat(ops.get("/audit-events?user_id=" + person.id()).body())
        .contains(person.user().email());
  }

  @Test
  void whatLooksLikeASecretIsNotKept() {
    Tokens tokens = signIn();
    service
        .post(
            "/audit-events",
            record(
                "a",
                ", 'details': {'Password': 'hunter2', 'notes': ['sent %s today', '%s'], 'has_token': true}"
                    .formatted(tokens.access(), tokens.refresh())))
        .expect(201);

    assertThat(stored().at("/items/0/details"))
        .isEqualTo(
            Json.MAPPER.readTree(
                Api.json(
                    "{'Password': '[removed]', 'notes': ['sent [removed] today', '[removed]'], 'has_token': true}")));
  }

  @Test
  void aServiceWritesOnlyAboutItsOwnTenantAndCanDoNothingElse() {
    Api pinned = service("pinned-" + clientId, "tenant: " + tenant.slug());
    pinned.post("/audit-events", record("a", "")).expect(201);

    assertThat(ops.get(tenant.route("/audit-events?action=order.refunded")).each("id"))
        .containsExactly("a");
    assertThat(
            pinned
                .post("/audit-events", record("b", ", 'tenant': 'north'"))
                .expect(400)
                .text("detail"))
        .contains("the client's own");
    assertThat(pinned.get(tenant.route("/audit-events")).outcome())
        .isEqualTo("403 insufficient_scope");
  }

  @Test
  void whatIsLargeAsJsonIsRefusedHoweverFewItsCharacters() {
    assertThat(
            service
                .post(
                    "/audit-events",
                    record("a", ", 'details': {'a': '" + "\\u0001".repeat(3000) + "'}"))
                .expect(400)
                .text("detail"))
        .contains("16,000 characters");
  }
}
