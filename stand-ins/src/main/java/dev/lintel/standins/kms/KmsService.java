package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.AsymmetricSignRequest;
import com.google.cloud.kms.v1.AsymmetricSignResponse;
import com.google.cloud.kms.v1.CreateCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.CryptoKey;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.DecryptRequest;
import com.google.cloud.kms.v1.DecryptResponse;
import com.google.cloud.kms.v1.DestroyCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.EncryptRequest;
import com.google.cloud.kms.v1.EncryptResponse;
import com.google.cloud.kms.v1.GetCryptoKeyRequest;
import com.google.cloud.kms.v1.GetCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.GetPublicKeyRequest;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsRequest;
import com.google.cloud.kms.v1.ListCryptoKeyVersionsResponse;
import com.google.cloud.kms.v1.PublicKey;
import com.google.cloud.kms.v1.RestoreCryptoKeyVersionRequest;
import com.google.cloud.kms.v1.UpdateCryptoKeyVersionRequest;
import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.util.function.Function;
import java.util.function.Supplier;

/** Puts the calls on the wire. Each is counted, meets its fault, is routed and then answered. */
final class KmsService {
  private static final String NAME = "google.cloud.kms.v1.KeyManagementService";

  private final ServerServiceDefinition.Builder service = ServerServiceDefinition.builder(NAME);
  private final Faults faults;

  private KmsService(Faults faults) {
    this.faults = faults;
  }

  static ServerServiceDefinition define(KeyRing ring, SigningCalls signing, Faults faults) {
    var versions = new VersionCalls(ring);
    var encryption = new EncryptionCalls(ring);
    var kms = new KmsService(faults);
    var version = CryptoKeyVersion.getDefaultInstance();
    kms.add(
        GetCryptoKeyRequest.getDefaultInstance(),
        CryptoKey.getDefaultInstance(),
        "name",
        request -> ring.key(request.getName()).describe());
    kms.add(GetCryptoKeyVersionRequest.getDefaultInstance(), version, "name", versions::get);
    kms.add(
        ListCryptoKeyVersionsRequest.getDefaultInstance(),
        ListCryptoKeyVersionsResponse.getDefaultInstance(),
        "parent",
        versions::list);
    kms.add(
        CreateCryptoKeyVersionRequest.getDefaultInstance(), version, "parent", versions::create);
    kms.add(
        UpdateCryptoKeyVersionRequest.getDefaultInstance(),
        version,
        "crypto_key_version.name",
        versions::update);
    kms.add(
        DestroyCryptoKeyVersionRequest.getDefaultInstance(), version, "name", versions::destroy);
    kms.add(
        RestoreCryptoKeyVersionRequest.getDefaultInstance(), version, "name", versions::restore);
    kms.add(
        GetPublicKeyRequest.getDefaultInstance(),
        PublicKey.getDefaultInstance(),
        "name",
        signing::publicKey);
    kms.add(
        AsymmetricSignRequest.getDefaultInstance(),
        AsymmetricSignResponse.getDefaultInstance(),
        "name",
        signing::sign);
    kms.add(
        EncryptRequest.getDefaultInstance(),
        EncryptResponse.getDefaultInstance(),
        "name",
        encryption::encrypt);
    kms.add(
        DecryptRequest.getDefaultInstance(),
        DecryptResponse.getDefaultInstance(),
        "name",
        encryption::decrypt);
    return kms.service.build();
  }

  private <Q extends Message> void add(
      Q requestType, Message responseType, String routedBy, Function<Q, Message> handler) {
    String rpc = requestType.getDescriptorForType().getName().replaceFirst("Request$", "");
    faults.register(rpc, responseType.getDescriptorForType());
    service.addMethod(
        MethodDescriptor.newBuilder(
                ProtoUtils.marshaller(requestType), ProtoUtils.marshaller(responseType))
            .setType(MethodDescriptor.MethodType.UNARY)
            .setFullMethodName(MethodDescriptor.generateFullMethodName(NAME, rpc))
            .build(),
        (call, headers) ->
            ServerCalls.<Q, Message>asyncUnaryCall(
                    (request, caller) ->
                        answer(
                            rpc,
                            caller,
                            () -> {
                              RoutingHeader.require(headers, request, routedBy);
                              return handler.apply(request);
                            }))
                .startCall(call, headers));
  }

  private void answer(String rpc, StreamObserver<Message> caller, Supplier<Message> work) {
    Fault fault = faults.arrive(rpc);
    if (fault == Fault.HANG) {
      return;
    }
    try {
      caller.onNext(fault == null ? work.get() : spoil(fault, work));
      caller.onCompleted();
    } catch (StatusRuntimeException refusal) {
      caller.onError(fault == Fault.ANSWER_LOST ? injected(Status.UNAVAILABLE) : refusal);
    }
  }

  private static Message spoil(Fault fault, Supplier<Message> work) {
    return switch (fault) {
      case UNAVAILABLE -> throw injected(Status.UNAVAILABLE);
      case QUOTA -> throw injected(Status.RESOURCE_EXHAUSTED);
      case DENIED -> throw injected(Status.PERMISSION_DENIED);
      case ANSWER_LOST -> {
        var unused = work.get();
        throw injected(Status.UNAVAILABLE);
      }
      default -> Tampering.apply(fault, work.get());
    };
  }

  private static StatusRuntimeException injected(Status status) {
    return status.withDescription("A fault injected into the stand-in.").asRuntimeException();
  }
}
