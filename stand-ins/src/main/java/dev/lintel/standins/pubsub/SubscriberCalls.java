package dev.lintel.standins.pubsub;

import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.pubsub.v1.AcknowledgeRequest;
import com.google.pubsub.v1.ModifyAckDeadlineRequest;
import com.google.pubsub.v1.PullRequest;
import com.google.pubsub.v1.PullResponse;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;

/** The calls that take messages from a subscription and settle them. */
final class SubscriberCalls {
  private static final Duration PATIENCE = Duration.ofSeconds(1);
  private static final int RESPONSE_MESSAGES = 1_000;
  private static final int ACK_REQUEST_BYTES = 512 * 1024;
  private static final int LONGEST_DEADLINE_SECONDS = 600;

  private final Project project;

  SubscriberCalls(Project project) {
    this.project = project;
  }

  @SuppressWarnings("deprecation") // return_immediately is discouraged, but still in the API.
  PullResponse pull(PullRequest request) {
    Refusals.unlessWithin("max_messages", request.getMaxMessages(), 1, Integer.MAX_VALUE);
    Subscription subscription = project.subscription(request.getSubscription());
    int most = Math.min(request.getMaxMessages(), RESPONSE_MESSAGES);
    Duration patience = request.getReturnImmediately() ? Duration.ZERO : PATIENCE;
    try {
      var messages = subscription.pull(most, patience, Context.current()::isCancelled);
      return PullResponse.newBuilder().addAllReceivedMessages(messages).build();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusals.of(Status.UNAVAILABLE, "The stand-in was interrupted.");
    }
  }

  Empty acknowledge(AcknowledgeRequest request) {
    check(request, request.getAckIdsList());
    project.subscription(request.getSubscription()).acknowledge(request.getAckIdsList());
    return Empty.getDefaultInstance();
  }

  Empty modifyAckDeadline(ModifyAckDeadlineRequest request) {
    check(request, request.getAckIdsList());
    int seconds = request.getAckDeadlineSeconds();
    Refusals.unlessWithin("ack_deadline_seconds", seconds, 0, LONGEST_DEADLINE_SECONDS);
    project
        .subscription(request.getSubscription())
        .setDeadline(request.getAckIdsList(), Duration.ofSeconds(seconds));
    return Empty.getDefaultInstance();
  }

  private static void check(Message request, List<String> ackIds) {
    if (ackIds.isEmpty()) {
      throw Refusals.invalid("ack_ids is empty.");
    }
    Refusals.unlessWithin(
        "The size of the request", request.getSerializedSize(), 0, ACK_REQUEST_BYTES);
  }
}
