package dev.lintel.protocol.signing;

import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.SigningKey;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The keys as one node holds them at one moment, ready for use.
 *
 * @param byId every key that was ever published
 * @param published the key set
 */
record KeyRing(Map<Algorithm, Signer> signers, Map<String, Known> byId, String published) {
  record Signer(SigningKey key, String handle, JWSSigner signer) {}

  record Known(SigningKey key, Supplier<JWSVerifier> verifier) {}
}
