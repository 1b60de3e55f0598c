package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.AsymmetricSignRequest;
import com.google.cloud.kms.v1.AsymmetricSignResponse;
import com.google.cloud.kms.v1.CryptoKeyVersion;
import com.google.cloud.kms.v1.GetPublicKeyRequest;
import com.google.cloud.kms.v1.PublicKey;
import com.google.protobuf.ByteString;

/** The calls for keys whose purpose is ASYMMETRIC_SIGN. */
final class SigningCalls {
  private static final int DATA_LIMIT = 64 * 1024;

  private final KeyRing ring;
  private volatile boolean shortSignatures;

  SigningCalls(KeyRing ring) {
    this.ring = ring;
  }

  void shortSignatures(boolean on) {
    shortSignatures = on;
  }

  PublicKey publicKey(GetPublicKeyRequest request) {
    Version version = ring.version(request.getName());
    String pem = version.material(SigningMaterial.class).pem();
    if (request.getPublicKeyFormatValue() != 0) {
      throw Refusals.invalid("The stand-in does not implement public_key_format.");
    }
    CryptoKeyVersion seen = ring.look(version);
    Version.requireEnabled(seen);
    return PublicKey.newBuilder()
        .setName(seen.getName())
        .setAlgorithm(seen.getAlgorithm())
        .setProtectionLevel(version.level())
        .setPem(pem)
        .setPemCrc32C(Checksums.of(ByteString.copyFromUtf8(pem)))
        .build();
  }

  AsymmetricSignResponse sign(AsymmetricSignRequest request) {
    Version version = ring.version(request.getName());
    SigningMaterial material = version.material(SigningMaterial.class);
    Version.requireEnabled(version.describe());
    ByteString signature = material.sign(digest(request, material), shortSignatures);
    return AsymmetricSignResponse.newBuilder()
        .setName(version.name())
        .setProtectionLevel(version.level())
        .setSignature(signature)
        .setSignatureCrc32C(Checksums.of(signature))
        .setVerifiedDigestCrc32C(request.hasDigestCrc32C())
        .setVerifiedDataCrc32C(request.hasDataCrc32C())
        .build();
  }

  private static ByteString digest(AsymmetricSignRequest request, SigningMaterial material) {
    ByteString data = request.getData();
    if (request.hasDigest() == !data.isEmpty()) {
      throw Refusals.invalid("Give exactly one of digest and data.");
    }
    if (request.hasDigest() ? request.hasDataCrc32C() : request.hasDigestCrc32C()) {
      throw Refusals.invalid("A checksum was given for a field that was not.");
    }
    if (!request.hasDigest()) {
      if (data.size() > DATA_LIMIT) {
        throw Refusals.invalid("data is longer than %d bytes.", DATA_LIMIT);
      }
      Checksums.verify(request, "data", data);
      return material.digest(data);
    }
    int bits = material.digestBits();
    // A digest of another type leaves this field empty.
    ByteString digest =
        bits == 256 ? request.getDigest().getSha256() : request.getDigest().getSha384();
    if (digest.size() != bits / 8) {
      throw Refusals.invalid("This key needs digest.sha%d, of %d bytes.", bits, bits / 8);
    }
    Checksums.verify(request, "digest", digest);
    return digest;
  }
}
