package dev.lintel.federation.broker;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.Base64URL;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.stereotype.Component;

/**
 * Turns a callback that was posted into an address. Another site's POST brings none of our cookies,
 * and the GET after it does. The fields are sealed, to keep names out of histories and logs.
 */
@Component
public final class PostedCallbacks {
  private static final String POSTED = "posted";
  private static final int MAX_BYTES = 8000;
  private static final List<String> FIELDS =
      List.of("state", "code", "iss", "error", "error_description", "user");

  private final Sealer sealer;

  PostedCallbacks(RootKey root) {
    this.sealer = root.sealer("posted callbacks");
  }

  /** The query with which to repeat it. */
  public Map<String, String> query(String provider, Map<String, String> form) {
    Map<String, String> known = new HashMap<>(form);
    known.keySet().retainAll(FIELDS);
    byte[] json = Json.MAPPER.writeValueAsBytes(known);
    if (json.length > MAX_BYTES) {
      throw Problem.invalidRequest("The provider's answer is longer than 8,000 bytes.");
    }
    return Map.of(POSTED, Base64URL.encode(sealer.seal(json, provider)).toString());
  }

  /** The callback's parameters, whichever way it came. */
  public Map<String, String> parameters(String provider, Map<String, String> query) {
    String posted = query.get(POSTED);
    return posted == null
        ? query
        : sealer
            .open(new Base64URL(posted).decode(), provider)
            .map(json -> Json.readTexts(new String(json, UTF_8)))
            .orElse(Map.of());
  }
}
