package dev.lintel.base.pubsub;

import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcCallContext;
import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.ClientSettings;
import com.google.api.gax.rpc.StatusCode;
import com.google.api.gax.rpc.UnaryCallable;
import com.google.cloud.pubsub.v1.SubscriptionAdminClient;
import com.google.cloud.pubsub.v1.SubscriptionAdminSettings;
import com.google.cloud.pubsub.v1.TopicAdminClient;
import com.google.cloud.pubsub.v1.TopicAdminSettings;
import com.google.protobuf.ByteString;
import com.google.pubsub.v1.AcknowledgeRequest;
import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PullRequest;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import io.grpc.ManagedChannelBuilder;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The connection to Pub/Sub, made when first needed. Each call is made once and bounded in time:
 * the outbox and the subscription do the repeating, so the client's own queues are not used.
 */
@Component
public final class PubSub implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** Few enough to be stored within the shortest deadline for an acknowledgement. */
  private static final int PULLED_AT_ONCE = 20;

  private static final Pattern LOOPBACK =
      Pattern.compile("(localhost|127\\.0\\.0\\.1|\\[::1]):\\d+");

  public record Message(String data, Map<String, String> attributes) {}

  @SuppressWarnings("ArrayRecordComponent") // never compared
  public record Received(String id, String ackId, byte[] data) {}

  /** Its message names the cause, and holds no secret. */
  public static final class Failure extends RuntimeException {
    Failure(String message, Throwable cause) {
      super(message, cause);
    }
  }

  private final String endpoint;
  private @Nullable TopicAdminClient topics;
  private @Nullable SubscriptionAdminClient subscriptions;

  PubSub(Settings settings) {
    this.endpoint = settings.get(Setting.PUBSUB_ENDPOINT);
  }

  /** All of them or none, in this order. */
  public void publish(String topic, String orderingKey, List<Message> messages) {
    PublishRequest.Builder request = PublishRequest.newBuilder().setTopic(topic);
    for (Message message : messages) {
      request
          .addMessagesBuilder()
          .setData(ByteString.copyFromUtf8(message.data()))
          .putAllAttributes(message.attributes())
          .setOrderingKey(orderingKey);
    }
    call(topics().publishCallable(), request.build());
  }

  /** Waits a while for some. */
  public List<Received> pull(String subscription) {
    try {
      return call(
              subscriptions().pullCallable(),
              PullRequest.newBuilder()
                  .setSubscription(subscription)
                  .setMaxMessages(PULLED_AT_ONCE)
                  .build())
          .getReceivedMessagesList()
          .stream()
          .map(
              each ->
                  new Received(
                      each.getMessage().getMessageId(),
                      each.getAckId(),
                      each.getMessage().getData().toByteArray()))
          .toList();
    } catch (Failure e) {
      if (e.getCause() instanceof ApiException cause
          && cause.getStatusCode().getCode() == StatusCode.Code.DEADLINE_EXCEEDED) {
        return List.of();
      }
      throw e;
    }
  }

  public void acknowledge(String subscription, List<Received> messages) {
    if (!messages.isEmpty()) {
      call(
          subscriptions().acknowledgeCallable(),
          AcknowledgeRequest.newBuilder()
              .setSubscription(subscription)
              .addAllAckIds(messages.stream().map(Received::ackId).toList())
              .build());
    }
  }

  @Override
  public synchronized void close() {
    if (topics != null) {
      topics.shutdownNow();
    }
    if (subscriptions != null) {
      subscriptions.shutdownNow();
    }
  }

  private static <Q, A> A call(UnaryCallable<Q, A> method, Q request) {
    try {
      return method.call(
          request,
          GrpcCallContext.createDefault()
              .withRetryableCodes(Set.of())
              .withTimeoutDuration(TIMEOUT));
    } catch (ApiException e) {
      throw new Failure("Pub/Sub answered " + e.getStatusCode().getCode(), e);
    }
  }

  private synchronized TopicAdminClient topics() {
    try {
      topics =
          topics != null
              ? topics
              : TopicAdminClient.create(connect(TopicAdminSettings.newBuilder()).build());
      return topics;
    } catch (IOException e) {
      throw new Failure("Cannot connect to Pub/Sub: " + e.getMessage(), e);
    }
  }

  private synchronized SubscriptionAdminClient subscriptions() {
    try {
      subscriptions =
          subscriptions != null
              ? subscriptions
              : SubscriptionAdminClient.create(
                  connect(SubscriptionAdminSettings.newBuilder()).build());
      return subscriptions;
    } catch (IOException e) {
      throw new Failure("Cannot connect to Pub/Sub: " + e.getMessage(), e);
    }
  }

  /** A loopback endpoint is spoken to without TLS and without credentials; any other with both. */
  @SuppressWarnings("rawtypes") // in the client's own signature
  private <S extends ClientSettings<S>, B extends ClientSettings.Builder<S, B>> B connect(
      B settings) {
    var channel =
        TopicAdminSettings.defaultGrpcTransportProviderBuilder()
            .setKeepAliveTimeDuration(Duration.ofMinutes(5));
    if (LOOPBACK.matcher(endpoint).matches()) {
      settings.setCredentialsProvider(NoCredentialsProvider.create());
      channel.setChannelConfigurator(ManagedChannelBuilder::usePlaintext);
    }
    return settings.setEndpoint(endpoint).setTransportChannelProvider(channel.build());
  }
}
