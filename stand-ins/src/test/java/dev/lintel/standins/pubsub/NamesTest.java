package dev.lintel.standins.pubsub;

import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.NOT_FOUND;
import static com.google.api.gax.rpc.StatusCode.Code.UNIMPLEMENTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.pubsub.v1.PubsubMessage;
import io.grpc.ManagedChannel;
import java.util.List;
import org.junit.jupiter.api.Test;

class NamesTest extends WithClients {
  private final List<PubsubMessage> one = List.of(message("a"));

  @Test
  void tellsMissingFromMalformed() {
    String missing = subscription + "-missing";
    refused(NOT_FOUND, () -> publisher.publish(topic + "-missing", one));
    refused(NOT_FOUND, () -> publisher.publish("projects/another/topics/events", one));
    refused(NOT_FOUND, () -> subscriber.pull(missing, 1));
    refused(NOT_FOUND, () -> subscriber.acknowledge(missing, List.of("id")));
    refused(NOT_FOUND, () -> subscriber.modifyAckDeadline(missing, List.of("id"), 0));
    for (String name : List.of("", "events", subscription, topic + "/more")) {
      refused(INVALID_ARGUMENT, () -> publisher.publish(name, one));
    }
    refused(INVALID_ARGUMENT, () -> subscriber.pull(topic, 1));
  }

  @Test
  void createsOnlyWhatTheServiceWould() {
    for (String id : List.of("ab", "1st", "google", "a b", "a".repeat(256))) {
      assertThatThrownBy(() -> pubsub.createTopic(id)).hasMessageStartingWith("INVALID_ARGUMENT");
    }
    for (String id : List.of("abc", "a-_.~+%9", "a".repeat(255))) {
      assertThat(publisher.publish(pubsub.createTopic(id), one).getMessageIdsList()).hasSize(1);
    }
    assertThatThrownBy(() -> pubsub.createTopic("events")).hasMessageStartingWith("ALREADY_EXISTS");
    assertThatThrownBy(() -> pubsub.createSubscription("orphan", topic + "-missing"))
        .hasMessageStartingWith("NOT_FOUND");
  }

  @Test
  void needsTheRoutingHeader() throws Exception {
    ManagedChannel bare = plainChannel().build();
    try (var unroutedPublisher = publisherOn(bare);
        var unroutedSubscriber = subscriberOn(bare, TIMEOUT)) {
      refused(INVALID_ARGUMENT, () -> unroutedPublisher.publish(topic, one));
      refused(INVALID_ARGUMENT, () -> unroutedSubscriber.pull(subscription, 1));
    } finally {
      bare.shutdownNow();
    }
  }

  @Test
  void otherCallsAreUnimplemented() {
    refused(UNIMPLEMENTED, () -> publisher.getTopic(topic));
    refused(UNIMPLEMENTED, () -> subscriber.getSubscription(subscription));
  }
}
