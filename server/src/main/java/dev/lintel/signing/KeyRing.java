package dev.lintel.signing;

import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Crypto;
import dev.lintel.keys.HeldKey;
import dev.lintel.keys.LocalVault;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The keys as one node holds them at one moment, ready for use. */
record KeyRing(
    Map<Algorithm, Signer> signers, Map<String, JWSVerifier> verifiers, String published) {
  record Signer(String keyId, JWSSigner signer) {}

  static KeyRing of(List<HeldKey> keys, LocalVault vault, Crypto crypto) {
    Map<Algorithm, Signer> signers = new EnumMap<>(Algorithm.class);
    Map<String, JWSVerifier> verifiers = new HashMap<>();
    for (HeldKey key : keys) {
      String id = key.publicKey().getKeyID();
      signers.put(Algorithm.of(key.publicKey()), new Signer(id, vault.signer(key)));
      verifiers.put(id, crypto.verifier(key.publicKey()));
    }
    JWKSet published = new JWKSet(keys.stream().map(HeldKey::publicKey).toList());
    return new KeyRing(signers, verifiers, published.toString());
  }
}
