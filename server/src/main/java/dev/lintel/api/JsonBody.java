package dev.lintel.api;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.platform.Fields;
import dev.lintel.platform.Input;
import dev.lintel.platform.Json;
import dev.lintel.platform.Mistakes;
import dev.lintel.platform.Problem;
import dev.lintel.web.RequestGuard;
import jakarta.servlet.http.HttpServletRequest;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;

/** A request's body, read by the same {@link Fields} as a manifest. None counts as {@code {}}. */
public final class JsonBody {
  private static final int MAX_DEPTH = 20;
  private static final Pattern JSON = Pattern.compile("(?i)application/([\\w.-]+\\+)?json *(;.*)?");

  private final Input input;

  private JsonBody(Input input) {
    this.input = input;
  }

  static JsonBody of(HttpServletRequest request) {
    // What was meant for the body must not be lost: a request without it may do something else.
    boolean hasBody =
        request.getContentLengthLong() > 0 || request.getHeader("Transfer-Encoding") != null;
    if (hasBody && !JSON.matcher(requireNonNullElse(request.getContentType(), "")).matches()) {
      throw new Problem(415, "unsupported_media_type", "Send the body as application/json.");
    }
    if (!request.getParameterMap().isEmpty()) {
      throw Problem.invalidRequest(
          "This route takes its values in a JSON body, not in the address.");
    }
    try {
      JsonNode json =
          Json.MAPPER
              .reader()
              .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .readTree(RequestGuard.body(request));
      return new JsonBody(json.isMissingNode() ? new Input.Entries(1, Map.of()) : convert(json, 0));
    } catch (JacksonException e) {
      // Jackson's own message would quote the body.
      String where =
          e.getLocation() == null
              ? ""
              : " at line %d, column %d"
                  .formatted(e.getLocation().getLineNr(), e.getLocation().getColumnNr());
      throw new Problem(
          400, "invalid_json", "The body is not valid JSON, or repeats a member" + where + ".");
    }
  }

  /** Refuses with every mistake at once. */
  public <T> T read(Function<Fields, T> reader) {
    if (!(input instanceof Input.Entries)) {
      throw new Problem(400, "invalid_json", "The body must be a JSON object.");
    }
    Mistakes mistakes = new Mistakes("body");
    Optional<T> value = Fields.read(input, "The body", mistakes, reader);
    if (!mistakes.messages().isEmpty()) {
      throw new Problem(400, "validation_failed", String.join(" ", mistakes.messages()));
    }
    return value.orElseThrow();
  }

  /** A member that is null counts as absent. */
  private static Input convert(JsonNode json, int depth) {
    if (depth > MAX_DEPTH) {
      throw new Problem(
          400, "invalid_json", "The body is nested more than " + MAX_DEPTH + " deep.");
    } else if (json.isArray()) {
      return new Input.Items(1, json.valueStream().map(item -> convert(item, depth + 1)).toList());
    } else if (!json.isObject()) {
      return json.isNull() ? new Input.Nothing(1) : new Input.Text(1, json.asString());
    }
    Map<String, Input.Entry> entries = new LinkedHashMap<>();
    json.propertyStream()
        .filter(member -> !member.getValue().isNull())
        .forEach(
            member ->
                entries.put(
                    member.getKey(), new Input.Entry(1, convert(member.getValue(), depth + 1))));
    return new Input.Entries(1, entries);
  }
}
