package dev.lintel.standins.pubsub;

import static com.google.api.gax.rpc.StatusCode.Code.DEADLINE_EXCEEDED;
import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.pubsub.v1.PullRequest;
import com.google.pubsub.v1.ReceivedMessage;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PullingTest extends WithClients {
  @Test
  void eachSubscriptionGetsWhatIsPublishedAfterItsCreation() {
    publish(message("a"));
    String late = pubsub.createSubscription("late", topic);
    publish(message("b"));
    List<ReceivedMessage> received = pull(10);
    assertThat(received).extracting(ReceivedMessage::getMessage).isEqualTo(pubsub.published(topic));
    assertThat(pubsub.unacknowledged(subscription)).isEqualTo(2);
    subscriber.acknowledge(subscription, ackIds(received));
    subscriber.acknowledge(subscription, ackIds(received));
    assertThat(pubsub.unacknowledged(subscription)).isZero();
    assertThat(pubsub.unacknowledged(late)).isEqualTo(1);
  }

  @Test
  void aPullWaitsForAMessage() throws Exception {
    assertThat(pull(1)).isEmpty();
    var waiting =
        subscriber
            .pullCallable()
            .futureCall(
                PullRequest.newBuilder().setSubscription(subscription).setMaxMessages(1).build());
    Thread.sleep(100);
    pubsub.publish(topic, message("a"));
    assertThat(waiting.get().getReceivedMessagesList()).hasSize(1);
  }

  @Test
  void anAbandonedPullTakesNothing() throws Exception {
    publish(message("a"));
    assertThat(pull(1)).hasSize(1);
    try (var impatient = subscriberOn(channel, Duration.ofMillis(200))) {
      refused(DEADLINE_EXCEEDED, () -> impatient.pull(subscription, 1));
    }
    Thread.sleep(300); // For the stand-in to learn that the caller has left.
    publish(message("b"));
    assertThat(pull(1)).hasSize(1);
  }

  @Test
  void aMessageComesAgainWhenItsDeadlinePasses() {
    publish(message("a"));
    List<ReceivedMessage> first = pull(1);
    assertThat(pull(1)).isEmpty();
    subscriber.modifyAckDeadline(subscription, ackIds(first), 0);
    List<ReceivedMessage> second = pull(1);
    assertThat(second.get(0).getMessage()).isEqualTo(first.get(0).getMessage());
    assertThat(ackIds(second)).isNotEqualTo(ackIds(first));

    subscriber.modifyAckDeadline(subscription, ackIds(second), 2);
    assertThat(pull(1)).isEmpty();
    assertThat(pull(1).size() + pull(1).size()).isEqualTo(1);
  }

  @Test
  void anExpiredAckIdIsAcceptedButDoesNothing() {
    publish(message("a"));
    List<String> expired = ackIds(pull(1));
    pubsub.expireDeadlines(subscription);
    subscriber.acknowledge(subscription, expired);
    List<String> current = ackIds(pull(1));
    subscriber.acknowledge(subscription, expired);
    subscriber.modifyAckDeadline(subscription, expired, 0);
    assertThat(pubsub.unacknowledged(subscription)).isEqualTo(1);
    subscriber.acknowledge(subscription, current);
    assertThat(pubsub.unacknowledged(subscription)).isZero();
  }

  @Test
  void refusesBadRequests() {
    String other = pubsub.createSubscription("other", topic);
    String messageId = publish(message("a")).get(0);
    List<String> ids = ackIds(pull(1));
    refused(INVALID_ARGUMENT, () -> pull(0));
    refused(INVALID_ARGUMENT, () -> pull(-1));
    for (var bad :
        List.of(List.<String>of(), List.of(ids.get(0), messageId), nCopies(15_000, ids.get(0)))) {
      refused(INVALID_ARGUMENT, () -> subscriber.acknowledge(subscription, bad));
      refused(INVALID_ARGUMENT, () -> subscriber.modifyAckDeadline(subscription, bad, 0));
    }
    refused(INVALID_ARGUMENT, () -> subscriber.acknowledge(other, ids));
    refused(INVALID_ARGUMENT, () -> subscriber.modifyAckDeadline(subscription, ids, -1));
    refused(INVALID_ARGUMENT, () -> subscriber.modifyAckDeadline(subscription, ids, 601));
    subscriber.modifyAckDeadline(subscription, ids, 600);
    assertThat(pubsub.unacknowledged(subscription)).isEqualTo(1);
  }

  @Test
  void limitsTheResponse() {
    IntStream.range(0, 1_002).forEach(i -> pubsub.publish(topic, message("a")));
    assertThat(pull(1)).hasSize(1);
    assertThat(pull(5_000)).hasSize(1_000);
    IntStream.range(0, 2).forEach(i -> pubsub.publish(topic, message("x".repeat(6_000_000))));
    assertThat(pull(5_000).size()).isEqualTo(2);
  }

  @Test
  void callersAtOnceShareTheMessagesOut() {
    List<String> received =
        IntStream.range(0, 100)
            .parallel()
            .mapToObj(
                i -> {
                  publish(message("m" + i));
                  return pull(1).get(0).getMessage().getMessageId();
                })
            .toList();
    assertThat(received).hasSize(100).doesNotHaveDuplicates();
  }

  private static List<String> ackIds(List<ReceivedMessage> received) {
    return received.stream().map(ReceivedMessage::getAckId).toList();
  }
}
