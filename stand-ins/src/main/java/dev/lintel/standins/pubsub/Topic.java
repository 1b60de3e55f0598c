package dev.lintel.standins.pubsub;

import com.google.protobuf.Timestamp;
import com.google.pubsub.v1.PubsubMessage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Keeps what it accepts, and hands it to the subscriptions that exist at that moment. */
final class Topic {
  /** An ID is unique only within its topic, so every topic here counts from the same one. */
  private static final long FIRST_ID = 10_000_000_000_000_001L;

  private final List<PubsubMessage> published = new ArrayList<>();
  private final List<Subscription> subscriptions = new ArrayList<>();

  synchronized void attach(Subscription subscription) {
    subscriptions.add(subscription);
  }

  /** Returns the IDs given to the messages. They replace any that the publisher set. */
  synchronized List<String> accept(List<PubsubMessage> messages) {
    Instant now = Instant.now();
    var time = Timestamp.newBuilder().setSeconds(now.getEpochSecond()).setNanos(now.getNano());
    List<PubsubMessage> stamped = new ArrayList<>();
    for (PubsubMessage message : messages) {
      String id = Long.toString(FIRST_ID + published.size() + stamped.size());
      stamped.add(message.toBuilder().setMessageId(id).setPublishTime(time).build());
    }
    published.addAll(stamped);
    subscriptions.forEach(subscription -> subscription.add(stamped));
    return stamped.stream().map(PubsubMessage::getMessageId).toList();
  }

  synchronized List<PubsubMessage> published() {
    return List.copyOf(published);
  }
}
