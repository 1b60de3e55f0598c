package dev.lintel.keys;

import com.nimbusds.jose.jwk.JWK;

/**
 * A key pair as it is stored.
 *
 * @param handle what its vault needs to sign with it; of no use to anyone else
 */
public record HeldKey(JWK publicKey, String handle) {}
