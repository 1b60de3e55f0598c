package dev.lintel.standins.pubsub;

import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PublishResponse;
import com.google.pubsub.v1.PubsubMessage;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** The Publish call, and the outage that a test can put in its way. */
final class PublisherCalls {
  private final Project project;
  private final AtomicInteger refused = new AtomicInteger();
  private volatile Predicate<PubsubMessage> outage = message -> false;

  PublisherCalls(Project project) {
    this.project = project;
  }

  PublishResponse publish(PublishRequest request) {
    // Checked first, so that an outage does not hide a request that could never succeed.
    Topic topic = check(request);
    if (request.getMessagesList().stream().anyMatch(outage)) {
      refused.incrementAndGet();
      throw Refusals.of(Status.UNAVAILABLE, "A fault injected into the stand-in.");
    }
    return PublishResponse.newBuilder()
        .addAllMessageIds(topic.accept(request.getMessagesList()))
        .build();
  }

  void publishDespiteOutage(PublishRequest request) {
    check(request).accept(request.getMessagesList());
  }

  void refuse(Predicate<PubsubMessage> which) {
    outage = which;
  }

  int refused() {
    return refused.get();
  }

  private Topic check(PublishRequest request) {
    PublishLimits.check(request);
    return project.topic(request.getTopic());
  }
}
