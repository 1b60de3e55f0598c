package dev.lintel.keys;

import com.google.cloud.kms.v1.DecryptRequest;
import com.google.cloud.kms.v1.EncryptRequest;
import com.google.cloud.kms.v1.KeyManagementServiceClient;
import com.google.protobuf.ByteString;
import java.util.Optional;

/** Wraps the root key under a symmetric key in Cloud KMS. */
public final class KmsWrapper implements RootWrapper {
  private static final ByteString CONTEXT = ByteString.copyFromUtf8("lintel root key");

  private final Kms kms;
  private final String key;

  public KmsWrapper(Kms kms, String key) {
    this.kms = kms;
    this.key = key;
  }

  @Override
  public Wrapped wrap(RootKey root) {
    ByteString plain = ByteString.copyFrom(root.secret());
    var request =
        EncryptRequest.newBuilder()
            .setName(key)
            .setPlaintext(plain)
            .setPlaintextCrc32C(Kms.checksum(plain))
            .setAdditionalAuthenticatedData(CONTEXT)
            .setAdditionalAuthenticatedDataCrc32C(Kms.checksum(CONTEXT))
            .build();
    var sealed =
        kms.send(
            Kms.Call.of("encrypt with", KeyManagementServiceClient::encryptCallable),
            key,
            request,
            answer ->
                answer.getVerifiedPlaintextCrc32C()
                    && answer.getVerifiedAdditionalAuthenticatedDataCrc32C()
                    && answer.getName().startsWith(key + "/")
                    && answer.getCiphertextCrc32C().equals(Kms.checksum(answer.getCiphertext())));
    return new Wrapped(sealed.getCiphertext().toByteArray(), sealed.getName());
  }

  @Override
  public Optional<RootKey> unwrap(byte[] wrapped) {
    ByteString sealed = ByteString.copyFrom(wrapped);
    var request =
        DecryptRequest.newBuilder()
            .setName(key)
            .setCiphertext(sealed)
            .setCiphertextCrc32C(Kms.checksum(sealed))
            .setAdditionalAuthenticatedData(CONTEXT)
            .setAdditionalAuthenticatedDataCrc32C(Kms.checksum(CONTEXT))
            .build();
    var answer =
        kms.send(
            Kms.Call.of("decrypt with", KeyManagementServiceClient::decryptCallable),
            key,
            request,
            found -> found.getPlaintextCrc32C().equals(Kms.checksum(found.getPlaintext())));
    return Optional.of(new RootKey(answer.getPlaintext().toByteArray()));
  }
}
