package dev.lintel.protocol.signing;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWKSet;
import dev.lintel.base.db.Changes;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.Algorithm;
import dev.lintel.testing.Node;
import dev.lintel.testing.OpenApi;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Tokens;
import java.text.ParseException;
import java.util.List;

/** A node's keys, as an administrator and a verifier see them. */
record Keys(Node node) {
  Reply rotate(String json) {
    String path = "/api/v1/keys/rotate";
    return OpenApi.conforming(
        node,
        "post",
        path,
        node.post(path, json, "Authorization", bearer(), "Content-Type", "application/json"));
  }

  /** The keys of one algorithm, newest first. */
  List<KeyView> of(Algorithm algorithm) {
    return node.application().service(Rotations.class).list().stream()
        .filter(key -> key.algorithm() == algorithm)
        .toList();
  }

  List<String> states(Algorithm algorithm) {
    return of(algorithm).stream().map(key -> key.state() + " " + key.privateKey()).toList();
  }

  /** What its background jobs would do within a second of real time. */
  void upkeep() {
    for (int round = 0; round < 3; round++) {
      for (Algorithm algorithm : Algorithm.values()) {
        node.application().service(KeyRotationJob.class).catchUp(algorithm, Actor.SYSTEM);
      }
    }
    follow();
  }

  void follow() {
    node.application().service(Changes.class).poll();
  }

  JWKSet published() {
    try {
      return JWKSet.parse(node.get("/.well-known/jwks.json").body());
    } catch (ParseException e) {
      throw new AssertionError(e);
    }
  }

  String machineToken() {
    return node.app("machine").machineToken().tokens().access();
  }

  static String kid(String token) {
    return (String) Tokens.part(token, 0).get("kid");
  }

  static boolean verifies(JWKSet keys, String token) {
    try {
      JWSObject jws = JWSObject.parse(token);
      return keys.getKeyByKeyId(kid(token)) instanceof AsymmetricJWK key
          && jws.verify(
              new DefaultJWSVerifierFactory()
                  .createJWSVerifier(jws.getHeader(), key.toPublicKey()));
    } catch (ParseException | JOSEException e) {
      throw new AssertionError(e);
    }
  }

  private String bearer() {
    return "Bearer " + node.app("ops").machineToken("scope", "lintel:admin").tokens().access();
  }
}
