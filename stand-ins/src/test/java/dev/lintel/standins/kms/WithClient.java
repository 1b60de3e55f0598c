package dev.lintel.standins.kms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.gax.core.NoCredentialsProvider;
import com.google.api.gax.grpc.GrpcHeaderInterceptor;
import com.google.api.gax.grpc.GrpcTransportChannel;
import com.google.api.gax.rpc.ApiException;
import com.google.api.gax.rpc.FixedTransportChannelProvider;
import com.google.api.gax.rpc.StatusCode.Code;
import com.google.cloud.kms.v1.AsymmetricSignRequest;
import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.Digest;
import com.google.cloud.kms.v1.KeyManagementServiceClient;
import com.google.cloud.kms.v1.KeyManagementServiceSettings;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int64Value;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import java.time.Duration;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A fresh stand-in and Google's own client, which here has no credentials and never retries. */
abstract class WithClient {
  static final ByteString DATA = ByteString.copyFromUtf8("123456789");

  /** The published CRC32C check value, which is that of these nine digits. */
  static final Int64Value DATA_CRC = Int64Value.of(0xE3069283L);

  KmsStandIn kms;
  KeyManagementServiceClient client;
  ManagedChannel channel;

  @BeforeEach
  void start() throws Exception {
    kms = new KmsStandIn();
    // On a ready-made channel, the client sends the routing header only through this interceptor.
    channel = plainChannel().intercept(new GrpcHeaderInterceptor(Map.of())).build();
    client = clientOn(channel, Duration.ofSeconds(20));
  }

  @AfterEach
  void stop() {
    client.close();
    channel.shutdownNow();
    kms.close();
  }

  ManagedChannelBuilder<?> plainChannel() {
    return ManagedChannelBuilder.forTarget(kms.endpoint()).usePlaintext();
  }

  KeyManagementServiceClient clientOn(ManagedChannel channel, Duration timeout) throws Exception {
    return KeyManagementServiceClient.create(
        KeyManagementServiceSettings.newBuilder()
            .setEndpoint(kms.endpoint())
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

  String signingKey() {
    return kms.createKey(
        "signing", CryptoKeyVersionAlgorithm.EC_SIGN_P256_SHA256, ProtectionLevel.SOFTWARE);
  }

  String symmetricKey(String id, ProtectionLevel level) {
    return kms.createKey(id, CryptoKeyVersionAlgorithm.GOOGLE_SYMMETRIC_ENCRYPTION, level);
  }

  static String version(String key, int number) {
    return key + "/cryptoKeyVersions/" + number;
  }

  static ByteString zeros(int length) {
    return ByteString.copyFrom(new byte[length]);
  }

  static AsymmetricSignRequest.Builder signing(String version) {
    return AsymmetricSignRequest.newBuilder()
        .setName(version)
        .setDigest(Digest.newBuilder().setSha256(zeros(32)));
  }

  static void refused(Code code, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            ApiException.class, e -> assertThat(e.getStatusCode().getCode()).isEqualTo(code));
  }
}
