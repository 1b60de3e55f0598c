package dev.lintel.standins.kms;

import static com.google.api.gax.rpc.StatusCode.Code.FAILED_PRECONDITION;
import static com.google.api.gax.rpc.StatusCode.Code.INVALID_ARGUMENT;
import static com.google.api.gax.rpc.StatusCode.Code.NOT_FOUND;
import static com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionState.DISABLED;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;
import com.google.cloud.kms.v1.Digest;
import com.google.cloud.kms.v1.ProtectionLevel;
import com.google.cloud.kms.v1.PublicKey;
import com.google.protobuf.ByteString;
import com.google.protobuf.Int64Value;
import java.security.KeyFactory;
import java.security.MessageDigest;
import java.security.Signature;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SigningTest extends WithClient {
  // The larger RSA sizes run the same code, and their keys take many seconds to generate.
  @ParameterizedTest
  @CsvSource({
    "RSA_SIGN_PKCS1_2048_SHA256, RSA, SHA256withRSA",
    "RSA_SIGN_PSS_2048_SHA256, RSA, RSASSA-PSS",
    "EC_SIGN_P256_SHA256, EC, SHA256withECDSA",
    "EC_SIGN_P384_SHA384, EC, SHA384withECDSA"
  })
  void signaturesVerifyWithThePublicKey(
      CryptoKeyVersionAlgorithm algorithm, String family, String scheme) throws Exception {
    String name = version(kms.createKey("key", algorithm, ProtectionLevel.HSM), 1);
    PublicKey published = client.getPublicKey(name);
    assertThat(published.getName()).isEqualTo(name);
    assertThat(published.getAlgorithm()).isEqualTo(algorithm);
    assertThat(published.getPemCrc32C()).isEqualTo(Checksums.of(published.getPemBytes()));

    boolean wide = scheme.contains("384");
    ByteString hash =
        ByteString.copyFrom(
            MessageDigest.getInstance(wide ? "SHA-384" : "SHA-256").digest(DATA.toByteArray()));
    var digest = wide ? Digest.newBuilder().setSha384(hash) : Digest.newBuilder().setSha256(hash);
    var ofDigest =
        client.asymmetricSign(
            signing(name).setDigest(digest).setDigestCrc32C(Checksums.of(hash)).build());
    var ofData =
        client.asymmetricSign(
            signing(name).clearDigest().setData(DATA).setDataCrc32C(DATA_CRC).build());
    assertThat(ofDigest.getVerifiedDigestCrc32C()).isTrue();
    assertThat(ofData.getVerifiedDigestCrc32C()).isFalse();
    assertThat(ofData.getVerifiedDataCrc32C()).isTrue();

    byte[] der = Base64.getMimeDecoder().decode(published.getPem().replaceAll("-----.*-----", ""));
    Signature verifier = Signature.getInstance(scheme);
    if (scheme.endsWith("PSS")) {
      verifier.setParameter(
          new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1));
    }
    verifier.initVerify(KeyFactory.getInstance(family).generatePublic(new X509EncodedKeySpec(der)));
    for (var signed : List.of(ofDigest, ofData)) {
      assertThat(signed.getName()).isEqualTo(name);
      assertThat(signed.getSignatureCrc32C()).isEqualTo(Checksums.of(signed.getSignature()));
      verifier.update(DATA.toByteArray());
      assertThat(verifier.verify(signed.getSignature().toByteArray())).isTrue();
    }
  }

  @Test
  void refusesBadRequests() {
    String key = signingKey();
    String name = version(key, 1);
    for (var request :
        List.of(
            signing(key),
            signing(""),
            signing(name).clearDigest(),
            signing(name).setData(DATA),
            signing(name).setDigest(Digest.newBuilder().setSha384(zeros(32))),
            signing(name).setDigest(Digest.newBuilder().setSha256(zeros(31))),
            signing(name).setDigestCrc32C(Int64Value.of(0)))) {
      refused(INVALID_ARGUMENT, () -> client.asymmetricSign(request.build()));
    }
    refused(NOT_FOUND, () -> client.asymmetricSign(signing(version(key, 2)).build()));
  }

  @Test
  void needsAnEnabledSigningKey() {
    String disabled = version(signingKey(), 1);
    kms.setState(disabled, DISABLED);
    for (String name : List.of(disabled, version(symmetricKey("other", ProtectionLevel.HSM), 1))) {
      refused(FAILED_PRECONDITION, () -> client.asymmetricSign(signing(name).build()));
      refused(FAILED_PRECONDITION, () -> client.getPublicKey(name));
    }
  }

  @Test
  void makesShortSignaturesOnRequest() {
    var request = signing(version(signingKey(), 1)).build();
    kms.shortSignatures(true);
    ByteString der = client.asymmetricSign(request).getSignature();
    int lengthOfR = der.byteAt(3);
    assertThat(Math.min(lengthOfR, der.size() - 6 - lengthOfR)).isLessThan(32);
  }
}
