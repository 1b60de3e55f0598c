package dev.lintel.standins.kms;

import com.google.cloud.kms.v1.CryptoKeyVersion.CryptoKeyVersionAlgorithm;

/** The algorithms on offer, under the names that the API gives them. */
enum Algorithm {
  RSA_SIGN_PKCS1_2048_SHA256(Scheme.PKCS1, 2048, 256),
  RSA_SIGN_PKCS1_3072_SHA256(Scheme.PKCS1, 3072, 256),
  RSA_SIGN_PKCS1_4096_SHA256(Scheme.PKCS1, 4096, 256),
  RSA_SIGN_PSS_2048_SHA256(Scheme.PSS, 2048, 256),
  EC_SIGN_P256_SHA256(Scheme.ECDSA, 256, 256),
  EC_SIGN_P384_SHA384(Scheme.ECDSA, 384, 384),
  GOOGLE_SYMMETRIC_ENCRYPTION(Scheme.AES, 256, 0);

  enum Scheme {
    PKCS1,
    PSS,
    ECDSA,
    AES
  }

  final Scheme scheme;
  final int keyBits;
  final int digestBits;

  Algorithm(Scheme scheme, int keyBits, int digestBits) {
    this.scheme = scheme;
    this.keyBits = keyBits;
    this.digestBits = digestBits;
  }

  static Algorithm of(CryptoKeyVersionAlgorithm algorithm) {
    return valueOf(algorithm.name());
  }

  CryptoKeyVersionAlgorithm inApi() {
    return CryptoKeyVersionAlgorithm.valueOf(name());
  }

  boolean symmetric() {
    return scheme == Scheme.AES;
  }

  Material generate() {
    return symmetric() ? new EncryptionMaterial() : new SigningMaterial(this);
  }
}
