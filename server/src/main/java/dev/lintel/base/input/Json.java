package dev.lintel.base.input;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonInclude;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Map;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** JSON as Lintel writes it everywhere: snake_case, without nulls. */
public final class Json {
  public static final JsonMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .changeDefaultPropertyInclusion(
              include -> include.withValueInclusion(JsonInclude.Include.NON_NULL))
          .changeDefaultVisibility(seen -> seen.withIsGetterVisibility(Visibility.NONE))
          // What an earlier release stored lacks the fields that were added since.
          .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .build();

  private Json() {}

  public static String write(Object value) {
    return MAPPER.writeValueAsString(value);
  }

  /** A copy that may be changed. */
  public static ObjectNode tree(Object value) {
    return (ObjectNode) MAPPER.readTree(write(value));
  }

  public static Map<String, String> readTexts(String json) {
    return MAPPER.readValue(json, new TypeReference<Map<String, String>>() {});
  }

  public static void send(HttpServletResponse response, int status, Object body)
      throws IOException {
    send(response, status, "application/json", body);
  }

  public static void send(HttpServletResponse response, int status, String type, Object body)
      throws IOException {
    byte[] bytes = MAPPER.writeValueAsBytes(body);
    response.setStatus(status);
    response.setContentType(type);
    response.setContentLength(bytes.length);
    response.getOutputStream().write(bytes);
  }
}
