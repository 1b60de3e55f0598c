package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.hc.core5.http.NameValuePair;
import org.apache.hc.core5.net.WWWFormCodec;

/** The encoding that form bodies and queries share. */
final class Forms {
  private Forms() {}

  static String encode(Map<String, String> fields) {
    return fields.entrySet().stream()
        .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
        .collect(Collectors.joining("&"));
  }

  static Map<String, String> query(URI address) {
    Map<String, String> fields = new HashMap<>();
    for (NameValuePair field :
        WWWFormCodec.parse(Objects.toString(address.getRawQuery(), ""), UTF_8)) {
      fields.put(field.getName(), field.getValue());
    }
    return fields;
  }
}
