package dev.lintel.keys;

import com.google.cloud.kms.v1.AsymmetricSignRequest;
import com.google.cloud.kms.v1.Digest;
import com.google.cloud.kms.v1.KeyManagementServiceClient;
import com.google.protobuf.ByteString;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.impl.BaseJWSProvider;
import com.nimbusds.jose.crypto.impl.ECDSA;
import com.nimbusds.jose.util.Base64URL;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Set;

/** Has Cloud KMS sign a digest. It makes no other call: reading a key has a far smaller quota. */
final class KmsSigner extends BaseJWSProvider implements JWSSigner {
  private static final int ES256_BYTES = 64;

  private final Algorithm algorithm;
  private final Kms kms;
  private final String version;

  KmsSigner(Algorithm algorithm, Kms kms, String version) {
    super(Set.of(algorithm.jws()));
    this.algorithm = algorithm;
    this.kms = kms;
    this.version = version;
  }

  @Override
  public Base64URL sign(JWSHeader header, byte[] input) throws JOSEException {
    ByteString digest = ByteString.copyFrom(sha256(input));
    var request =
        AsymmetricSignRequest.newBuilder()
            .setName(version)
            .setDigest(Digest.newBuilder().setSha256(digest))
            .setDigestCrc32C(Kms.checksum(digest))
            .build();
    byte[] signature =
        kms.whileFewWait(
                () ->
                    kms.send(
                        Kms.Call.of("sign with", KeyManagementServiceClient::asymmetricSignCallable)
                            .urgent(),
                        version,
                        request,
                        answer ->
                            answer.getVerifiedDigestCrc32C()
                                && answer.getName().equals(version)
                                && answer
                                    .getSignatureCrc32C()
                                    .equals(Kms.checksum(answer.getSignature()))))
            .getSignature()
            .toByteArray();
    // KMS gives ECDSA in DER; JOSE wants R and S side by side, each padded (RFC 7518 3.4).
    return Base64URL.encode(
        algorithm == Algorithm.ES256
            ? ECDSA.transcodeSignatureToConcat(signature, ES256_BYTES)
            : signature);
  }

  private static byte[] sha256(byte[] input) throws JOSEException {
    try {
      return MessageDigest.getInstance("SHA-256").digest(input);
    } catch (GeneralSecurityException e) {
      throw new JOSEException("SHA-256 is missing", e);
    }
  }
}
