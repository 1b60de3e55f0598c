package dev.lintel.standins.pubsub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcHeaderInterceptor;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.FixedTransportChannelProvider;
import com.google.api.gax.rpc.StatusCode.Code;
import com.google.cloud.pubsub.v1.SubscriptionAdminClient;
import com.google.cloud.pubsub.v1.SubscriptionAdminSettings;
import com.google.cloud.pubsub.v1.TopicAdminClient;
import com.google.cloud.pubsub.v1.TopicAdminSettings;
import com.google.protobuf.ByteString;
import com.google.pubsub.v1.PubsubMessage;
import com.google.pubsub.v1.ReceivedMessage;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A fresh stand-in and Google's own clients, which here have no credentials and never retry. */
abstract class WithClients {
  static final Duration TIMEOUT = Duration.ofSeconds(20);

  PubSubStandIn pubsub;
  ManagedChannel channel;
  TopicAdminClient publisher;
  SubscriptionAdminClient subscriber;
  String topic;
  String subscription;

  @BeforeEach
  void start() throws Exception {
    pubsub = new PubSubStandIn();
    topic = pubsub.createTopic("events");
    subscription = pubsub.createSubscription("reader", topic);
    // On a ready-made channel, the client sends the routing header only through this interceptor.
    channel = plainChannel().intercept(new GrpcHeaderInterceptor(Map.of())).build();
    publisher = publisherOn(channel);
    subscriber = subscriberOn(channel, TIMEOUT);
  }

  @AfterEach
  void stop() {
    publisher.close();
    subscriber.close();
    channel.shutdownNow();
    pubsub.close();
  }

  ManagedChannelBuilder<?> plainChannel() {
    return ManagedChannelBuilder.forTarget(pubsub.endpoint())
        .usePlaintext()
        .maxInboundMessageSize(20_000_000);
  }

  TopicAdminClient publisherOn(ManagedChannel channel) throws Exception {
    return TopicAdminClient.create(
        TopicAdminSettings.newBuilder()
            .setEndpoint(pubsub.endpoint())
            .setCredentialsProvider(NoCredentialsProvider.create())
            .setTransportChannelProvider(
                FixedTransportChannelProvider.create(GrpcTransportChannel.create(channel)))
            .applyToAllUnaryMethods(
                call -> {
                  call.setSimpleTimeoutNoRetriesDuration(TIMEOUT);
                  return null;
                })
            .build());
  }

  SubscriptionAdminClient subscriberOn(ManagedChannel channel, Duration timeout) throws Exception {
    return SubscriptionAdminClient.create(
        SubscriptionAdminSettings.newBuilder()
            .setEndpoint(pubsub.endpoint())
            .setCredentialsProvider(NoCredentialsProvider.create())
            .setTransportChannelProvider(
                FixedTransportChannelProvider.create(GrpcTransportChannel.create(channel)))
            .applyToAllUnaryMethods(
                call -> {
                  call.setSimpleTimeoutNoRetriesDuration(timeout);
                  return null;
                })
            .build());
  }

  List<String> publish(PubsubMessage... messages) {
    return publisher.publish(topic, List.of(messages)).getMessageIdsList();
  }

  List<ReceivedMessage> pull(int most) {
    return subscriber.pull(subscription, most).getReceivedMessagesList();
  }

  static PubsubMessage message(String data) {
    return PubsubMessage.newBuilder().setData(ByteString.copyFromUtf8(data)).build();
  }

  static void refused(Code code, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ApiException.class, e -> assertThat(e.getStatusCode().getCode()).isEqualTo(code));
  }
}
