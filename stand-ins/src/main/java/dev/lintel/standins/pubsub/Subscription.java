package dev.lintel.standins.pubsub;

import com.google.pubsub.v1.PubsubMessage;
import com.google.pubsub.v1.ReceivedMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BooleanSupplier;

/**
 * The messages that await an acknowledgement, and the leases on those that are out.
 *
 * <p>Pub/Sub answers OK to an expired ack ID but may deliver the message again. Here it always
 * does, so that nothing comes to rely on the kinder outcome.
 */
final class Subscription {
  private static final Duration ACK_DEADLINE = Duration.ofSeconds(10);
  private static final int RESPONSE_BYTES = 10_000_000;

  /** How often a waiting pull looks for expired leases and for a caller that has left. */
  private static final long LOOK_MILLIS = 20;

  private record Lease(String ackId, long endNanos) {
    static Lease lasting(String ackId, Duration time) {
      return new Lease(ackId, System.nanoTime() + time.toNanos());
    }

    boolean running() {
      return endNanos - System.nanoTime() > 0;
    }
  }

  private final Map<String, PubsubMessage> backlog = new LinkedHashMap<>();
  private final Map<String, Lease> leaseByMessageId = new HashMap<>();

  /** Never pruned: this is what tells an expired ack ID from one that was never given out. */
  private final Map<String, String> messageIdByAckId = new HashMap<>();

  synchronized void add(List<PubsubMessage> messages) {
    messages.forEach(message -> backlog.put(message.getMessageId(), message));
    notifyAll();
  }

  /** Answers as soon as there is a message. A caller known to have left is given none. */
  synchronized List<ReceivedMessage> pull(int most, Duration patience, BooleanSupplier callerLeft)
      throws InterruptedException {
    long start = System.nanoTime();
    while (!callerLeft.getAsBoolean()) {
      List<ReceivedMessage> leased = lease(most);
      if (!leased.isEmpty() || System.nanoTime() - start >= patience.toNanos()) {
        return leased;
      }
      wait(LOOK_MILLIS);
    }
    return List.of();
  }

  synchronized void acknowledge(List<String> ackIds) {
    for (String ackId : running(ackIds)) {
      String messageId = messageId(ackId);
      backlog.remove(messageId);
      leaseByMessageId.remove(messageId);
    }
  }

  synchronized void setDeadline(List<String> ackIds, Duration fromNow) {
    for (String ackId : running(ackIds)) {
      leaseByMessageId.put(messageId(ackId), Lease.lasting(ackId, fromNow));
    }
    notifyAll();
  }

  synchronized void expireDeadlines() {
    leaseByMessageId.clear();
    notifyAll();
  }

  synchronized int unacknowledged() {
    return backlog.size();
  }

  private List<ReceivedMessage> lease(int most) {
    List<ReceivedMessage> leased = new ArrayList<>();
    int bytes = 0;
    for (PubsubMessage message : backlog.values()) {
      Lease current = leaseByMessageId.get(message.getMessageId());
      if (current != null && current.running()) {
        continue;
      }
      bytes += message.getSerializedSize();
      if (leased.size() == most || (bytes > RESPONSE_BYTES && !leased.isEmpty())) {
        break;
      }
      String ackId = UUID.randomUUID().toString();
      messageIdByAckId.put(ackId, message.getMessageId());
      leaseByMessageId.put(message.getMessageId(), Lease.lasting(ackId, ACK_DEADLINE));
      leased.add(ReceivedMessage.newBuilder().setAckId(ackId).setMessage(message).build());
    }
    return leased;
  }

  /** Looks at every ID before any is acted on, so that a refused call changes nothing. */
  private List<String> running(List<String> ackIds) {
    return ackIds.stream().filter(this::holdsLease).toList();
  }

  private boolean holdsLease(String ackId) {
    Lease lease = leaseByMessageId.get(messageId(ackId));
    return lease != null && lease.ackId().equals(ackId) && lease.running();
  }

  private String messageId(String ackId) {
    String messageId = messageIdByAckId.get(ackId);
    if (messageId == null) {
      throw Refusals.invalid("'%s' is not an ack ID of this subscription.", ackId);
    }
    return messageId;
  }
}
