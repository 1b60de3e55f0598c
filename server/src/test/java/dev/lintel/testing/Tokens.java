package dev.lintel.testing;

import dev.lintel.base.input.Json;
import java.util.Base64;
import java.util.Map;
import java.util.UUID;

/** What the token endpoint gave. The claims are read here without being verified. */
public record Tokens(String access, String refresh, String id) {
  public Map<String, Object> accessClaims() {
    return part(access, 1);
  }

  public Map<String, Object> idClaims() {
    return part(id, 1);
  }

  public UUID userId() {
    return UUID.fromString((String) accessClaims().get("sub"));
  }

  @SuppressWarnings("unchecked")
  public static Map<String, Object> part(String jwt, int index) {
    return Json.MAPPER.readValue(Base64.getUrlDecoder().decode(jwt.split("\\.")[index]), Map.class);
  }
}
