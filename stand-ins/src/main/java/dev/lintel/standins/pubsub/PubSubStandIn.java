package dev.lintel.standins.pubsub;

import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PubsubMessage;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/**
 * Pub/Sub over plaintext gRPC on loopback, with one project in memory. Thread-safe. It answers
 * Publish, Pull, Acknowledge and ModifyAckDeadline; any other call is UNIMPLEMENTED.
 *
 * <p>The methods here take full resource names, and refuse with the {@link
 * io.grpc.StatusRuntimeException} that a call would earn.
 */
public final class PubSubStandIn implements AutoCloseable {
  private static final byte[] LOOPBACK = {127, 0, 0, 1};

  /** Well above Pub/Sub's limit, or gRPC would refuse first, and with another status. */
  private static final int TRANSPORT_LIMIT = 64 * 1024 * 1024;

  private final Project project = new Project();
  private final PublisherCalls publisher = new PublisherCalls(project);
  private final Server server;
  private final String endpoint;

  /** Starts on a free port. */
  public PubSubStandIn() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getByAddress(LOOPBACK), 0))
            .maxInboundMessageSize(TRANSPORT_LIMIT)
            .addService(PubSubServices.publisher(publisher))
            .addService(PubSubServices.subscriber(new SubscriberCalls(project)))
            .build()
            .start();
    endpoint = "127.0.0.1:" + server.getPort();
  }

  /** The host and port, as the client's endpoint setting takes them. */
  public String endpoint() {
    return endpoint;
  }

  /** Returns the new topic's resource name. */
  public String createTopic(String id) {
    return project.createTopic(id);
  }

  /** Returns the new subscription's resource name. It gets what is published from now on. */
  public String createSubscription(String id, String topic) {
    return project.createSubscription(id, topic);
  }

  /**
   * Publishes as another service would: with the same checks, but past {@link #refusePublishing}.
   */
  public void publish(String topic, PubsubMessage message) {
    publisher.publishDespiteOutage(
        PublishRequest.newBuilder().setTopic(topic).addMessages(message).build());
  }

  /** A snapshot of the accepted messages, oldest first, each with its ID and publish time. */
  public List<PubsubMessage> published(String topic) {
    return project.topic(topic).published();
  }

  /** How many messages await an acknowledgement, whether or not they have been pulled. */
  public int unacknowledged(String subscription) {
    return project.subscription(subscription).unacknowledged();
  }

  /** Outstanding messages come again at once, and their ack IDs no longer have any effect. */
  public void expireDeadlines(String subscription) {
    project.subscription(subscription).expireDeadlines();
  }

  /**
   * A Publish call with any matching message fails whole with UNAVAILABLE. Replaces the previous
   * predicate.
   */
  public void refusePublishing(Predicate<PubsubMessage> which) {
    publisher.refuse(which);
  }

  /** How many Publish calls {@link #refusePublishing} has failed. A client's retries count too. */
  public int refused() {
    return publisher.refused();
  }

  @Override
  public void close() {
    try {
      server.shutdownNow().awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
