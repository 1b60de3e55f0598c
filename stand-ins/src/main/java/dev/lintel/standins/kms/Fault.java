package dev.lintel.standins.kms;

/** A way for a call to go wrong. */
public enum Fault {
  /** Fails with UNAVAILABLE and has no effect. */
  UNAVAILABLE,
  /** Fails with RESOURCE_EXHAUSTED and has no effect. */
  QUOTA,
  /** Fails with PERMISSION_DENIED and has no effect. */
  DENIED,
  /** Never answers and has no effect. No thread waits meanwhile. */
  HANG,
  /** Takes effect, then fails with UNAVAILABLE. */
  ANSWER_LOST,
  /** The signature, PEM, ciphertext or plaintext no longer matches its CRC32C. */
  CORRUPT_RESPONSE,
  /** Every {@code verified_*} flag of the response is false. */
  CHECKSUM_IGNORED,
  /** The response names another version than the one that was used. */
  WRONG_NAME
}
