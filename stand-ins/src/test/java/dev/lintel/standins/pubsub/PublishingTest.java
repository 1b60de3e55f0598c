package dev.lintel.standins.pubsub;

import static com.google.api.gax.rpc.StatusCode.Code.FAILED_PRECONDITION;
import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.UNAVAILABLE;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PubsubMessage;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PublishingTest extends WithClients {
  @Test
  void stampsMessagesAndKeepsThemInOrder() {
    List<String> ids = publish(message("a"), message("b").toBuilder().setMessageId("1").build());
    pubsub.publish(topic, message("c"));
    List<PubsubMessage> published = pubsub.published(topic);
    assertThat(published)
        .extracting(m -> m.getData().toStringUtf8())
        .containsExactly("a", "b", "c");
    assertThat(published).allMatch(PubsubMessage::hasPublishTime);
    assertThat(published.stream().map(PubsubMessage::getMessageId).toList())
        .startsWith(ids.get(0), ids.get(1))
        .doesNotContain("1")
        .doesNotHaveDuplicates();
  }

  @Test
  void acceptsMessagesAtTheLimits() {
    for (var message :
        List.of(
            attribute("k", ""),
            attribute("é".repeat(128), "é".repeat(512)),
            attributes(100),
            ordered("é".repeat(512)))) {
      assertThat(publish(message)).hasSize(1);
    }
  }

  @Test
  void oneBadMessageFailsTheWholeRequest() {
    for (var bad :
        List.of(
            message(""),
            ordered("key").toBuilder().clearData().build(),
            attribute("", "v"),
            attribute("google", "v"),
            attribute("GOOG", "v"),
            attribute("é".repeat(128) + "k", "v"),
            attribute("k", "é".repeat(512) + "v"),
            attributes(101),
            ordered("é".repeat(512) + "k"))) {
      refused(INVALID_ARGUMENT, () -> publish(message("good"), bad));
      assertThatThrownBy(() -> pubsub.publish(topic, bad))
          .hasMessageStartingWith("INVALID_ARGUMENT");
    }
    assertThat(pubsub.published(topic)).isEmpty();
  }

  @Test
  void limitsTheRequest() {
    refused(INVALID_ARGUMENT, () -> publish());
    refused(INVALID_ARGUMENT, () -> publisher.publish(topic, nCopies(1_001, message("a"))));
    assertThat(publisher.publish(topic, nCopies(1_000, message("a"))).getMessageIdsList())
        .hasSize(1_000);

    var probe =
        PublishRequest.newBuilder().setTopic(topic).addMessages(message("x".repeat(9_000_000)));
    int room = 9_000_000 + 10_000_000 - probe.build().getSerializedSize();
    refused(INVALID_ARGUMENT, () -> publish(message("x".repeat(room + 1))));
    assertThat(publish(message("x".repeat(room)))).hasSize(1);
  }

  @Test
  void aRequestHasOneOrderingKey() {
    refused(FAILED_PRECONDITION, () -> publish(ordered("a"), ordered("b")));
    refused(FAILED_PRECONDITION, () -> publish(ordered(""), ordered("a")));
    assertThat(publish(ordered("a"), ordered("a"))).hasSize(2);
  }

  @Test
  void anOutageFailsWholeCallsUntilItIsReplaced() {
    pubsub.refusePublishing(message("b")::equals);
    refused(UNAVAILABLE, () -> publish(message("a"), message("b")));
    refused(INVALID_ARGUMENT, () -> publish(message(""), message("b")));
    assertThat(pubsub.published(topic)).isEmpty();
    publish(message("a"));
    pubsub.publish(topic, message("b"));
    pubsub.refusePublishing(message -> false);
    publish(message("b"));
    assertThat(pubsub.published(topic)).hasSize(3);
    assertThat(pubsub.refused()).isEqualTo(1);
  }

  private static PubsubMessage attribute(String key, String value) {
    return PubsubMessage.newBuilder().putAttributes(key, value).build();
  }

  private static PubsubMessage attributes(int count) {
    var message = PubsubMessage.newBuilder();
    IntStream.range(0, count).forEach(i -> message.putAttributes("k" + i, "v"));
    return message.build();
  }

  private static PubsubMessage ordered(String key) {
    return message("data").toBuilder().setOrderingKey(key).build();
  }
}
