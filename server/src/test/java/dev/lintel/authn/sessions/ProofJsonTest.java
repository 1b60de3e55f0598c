package dev.lintel.authn.sessions;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.input.Json;
import org.junit.jupiter.api.Test;

/** A pending link carries a proof as JSON, and a node of release 1 may write or read it. */
class ProofJsonTest {
  @Test
  void theMethodIsAPlainString() {
    String json =
        """
        {"user_id": "5f0e0000-0000-4000-8000-000000000001", "method": "corp", "amr": ["fed"],
         "time": "2026-01-01T00:00:00Z", "gesundheits_id": false, "time_assumed": true}
        """;
    Sessions.Proof proof = Json.MAPPER.readValue(json, Sessions.Proof.class);

    assertThat(proof.method()).isEqualTo(new LoginMethod("corp"));
    assertThat(Json.tree(proof)).isEqualTo(Json.MAPPER.readTree(json));
  }
}
