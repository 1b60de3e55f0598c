package dev.lintel.standins.pubsub;

import com.google.protobuf.Empty;
import com.google.protobuf.Message;
import com.google.pubsub.v1.AcknowledgeRequest;
import com.google.pubsub.v1.ModifyAckDeadlineRequest;
import com.google.pubsub.v1.PublishRequest;
import com.google.pubsub.v1.PublishResponse;
import com.google.pubsub.v1.PullRequest;
import com.google.pubsub.v1.PullResponse;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ServerCalls;
import java.util.function.Function;

/** Puts the calls on the wire. Each is routed and then answered. */
final class PubSubServices {
  private final String name;
  private final String routedBy;
  private final ServerServiceDefinition.Builder definition;

  private PubSubServices(String name, String routedBy) {
    this.name = name;
    this.routedBy = routedBy;
    definition = ServerServiceDefinition.builder(name);
  }

  static ServerServiceDefinition publisher(PublisherCalls calls) {
    var service = new PubSubServices("google.pubsub.v1.Publisher", "topic");
    service.add(
        PublishRequest.getDefaultInstance(), PublishResponse.getDefaultInstance(), calls::publish);
    return service.definition.build();
  }

  static ServerServiceDefinition subscriber(SubscriberCalls calls) {
    var service = new PubSubServices("google.pubsub.v1.Subscriber", "subscription");
    var empty = Empty.getDefaultInstance();
    service.add(PullRequest.getDefaultInstance(), PullResponse.getDefaultInstance(), calls::pull);
    service.add(AcknowledgeRequest.getDefaultInstance(), empty, calls::acknowledge);
    service.add(ModifyAckDeadlineRequest.getDefaultInstance(), empty, calls::modifyAckDeadline);
    return service.definition.build();
  }

  private <Q extends Message, R extends Message> void add(
      Q requestType, R responseType, Function<Q, R> handler) {
    String rpc = requestType.getDescriptorForType().getName().replaceFirst("Request$", "");
    definition.addMethod(
        MethodDescriptor.newBuilder(
                ProtoUtils.marshaller(requestType), ProtoUtils.marshaller(responseType))
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName(MethodDescriptor.generateFullMethodName(name, rpc))
            .build(),
        (call, headers) ->
            ServerCalls.<Q, R>asyncUnaryCall(
                    (request, caller) -> {
                      try {
                        RoutingHeader.require(headers, request, routedBy);
                        caller.onNext(handler.apply(request));
                        caller.onCompleted();
                      } catch (StatusRuntimeException refusal) {
                        caller.onError(refusal);
                      }
                    })
                .startCall(call, headers));
  }
}
