package dev.lintel.base.pubsub;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.pubsub.v1.PubsubMessage;
import dev.lintel.base.input.Json;
import dev.lintel.standins.pubsub.PubSubStandIn;
import dev.lintel.testing.Api;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Together;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Through Google's client, over gRPC, against a stand-in. */
class PubSubTest {
  private static PubSubStandIn service;
  private static String inbox;
  private static String subscription;
  private static Installation installation;
  private static Node node;

  @BeforeAll
  static void start() throws IOException {
    service = new PubSubStandIn();
    inbox = service.createTopic("inbox");
    subscription = service.createSubscription("audit", inbox);
    installation =
        new Installation()
            .with("LINTEL_PUBSUB_ENDPOINT", service.endpoint())
            .with("LINTEL_AUDIT_SUBSCRIPTION", subscription);
    node = installation.start();
    installation.start();
  }

  @AfterAll
  static void stop() {
    installation.close();
    service.close();
  }

  private static Api ops() {
    return Api.admin(node);
  }

  private static String subscribe(String topic) {
    Reply reply =
        ops().post("/webhooks", "{'topic': '%s', 'events': ['tenant.updated']}", topic).expect(201);
    assertThat(reply.text("secret")).isNull();
    return "/webhooks/" + reply.text("id");
  }

  private static void rename(String tenant, int number) {
    ops().patch("/tenants/" + tenant, "{'name': '%s'}", number).expect(200);
  }

  private static List<Integer> published(String topic, String tenant) {
    return service.published(topic).stream()
        .filter(message -> message.getAttributesOrThrow("tenant").equals(tenant))
        .map(
            message ->
                Json.MAPPER
                    .readTree(message.getData().toByteArray())
                    .at("/data/after/name")
                    .asInt())
        .toList();
  }

  @Test
  void eachTenantsEventsStayInOrderThroughAFailureThatHoldsUpNoOther() {
    String topic = service.createTopic("ordered");
    String route = subscribe(topic);
    service.refusePublishing(message -> message.getAttributesOrThrow("tenant").equals("north"));
    rename("north", 0);
    Together.eventually(
        "it has failed",
        () -> ops().get(route + "/deliveries").at("/items/0/attempts").size() == 1);
    service.refusePublishing(message -> false);
    for (int i = 1; i < 20; i++) {
      rename("north", i);
      rename("south", i);
    }

    Together.eventually("the other's have come", () -> published(topic, "south").size() == 19);
    assertThat(published(topic, "north")).isEmpty();
    installation.clock.advanceSeconds(6);
    Together.eventually("all have come", () -> service.published(topic).size() == 39);
    assertThat(published(topic, "north")).isSorted().doesNotHaveDuplicates().hasSize(20);
    assertThat(published(topic, "south")).isSorted().doesNotHaveDuplicates();
    PubsubMessage message = service.published(topic).get(0);
    assertThat(message.getOrderingKey()).isEqualTo(ops().get("/tenants/south").text("id"));
    assertThat(message.getAttributesMap())
        .containsEntry("type", "tenant.updated")
        .containsEntry("tenant_id", message.getOrderingKey())
        .containsKeys("id", "version");
    ops().delete(route);
  }

  @Test
  void afterFiveFailuresAnEventIsDeadAndTheNextGoesOn() {
    String topic = service.createTopic("failing");
    String route = subscribe(topic);
    int refusedBefore = service.refused();
    service.refusePublishing(message -> true);
    rename("west", 1);
    for (int attempt = 1; attempt <= 5; attempt++) {
      int count = attempt;
      Together.eventually(
          "it has failed",
          () -> ops().get(route + "/deliveries").at("/items/0/attempts").size() == count);
      installation.clock.advance(Duration.ofHours(1));
    }
    assertThat(ops().get(route + "/deliveries?state=dead").each("attempts/4/error"))
        .containsExactly("Pub/Sub answered UNAVAILABLE");
    assertThat(service.refused() - refusedBefore).isEqualTo(5);

    service.refusePublishing(message -> false);
    rename("west", 2);
    Together.eventually("the next has come", () -> !service.published(topic).isEmpty());
    ops().post(route + "/replay", "{}").expect(202);
    Together.eventually(
        "the dead one has come", () -> published(topic, "west").equals(List.of(2, 1)));
    ops().delete(route);
  }

  @Test
  void recordsComeFromASubscriptionOnceAndABadOneStaysThere() {
    String record =
        "{'id': '%s', 'action': 'order.placed', 'tenant': 'north', 'resource': {'type': 'order'}}";
    Stream.of(
            "not JSON",
            record.formatted("a"),
            record.formatted("a"),
            "{'items': [%s, %s]}".formatted(record.formatted("b"), record.formatted("no id")),
            record.formatted("c"))
        .forEach(
            body ->
                service.publish(
                    inbox,
                    PubsubMessage.newBuilder()
                        .setData(ByteString.copyFromUtf8(Api.json(body)))
                        .putAttributes("source", "lintel")
                        .build()));

    Together.eventually(
        "the good ones are acknowledged", () -> service.unacknowledged(subscription) == 2);
    service.expireDeadlines(subscription);
    service.publish(
        inbox,
        PubsubMessage.newBuilder().setData(ByteString.copyFromUtf8(Api.json(record, "d"))).build());
    Together.eventually(
        "the last is acknowledged", () -> service.unacknowledged(subscription) == 2);

    Reply stored = ops().get("/tenants/north/audit-events?action=order.placed");
    assertThat(stored.each("id")).containsExactlyInAnyOrder("a", "b", "c", "d");
    assertThat(stored.each("source")).containsOnly("pubsub:audit");
  }
}
