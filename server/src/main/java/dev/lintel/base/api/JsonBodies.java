package dev.lintel.base.api;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.RequestGuard;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Reads JSON bodies. As a tree, one takes up to fifty times its size, so their tokens and their
 * number are limited too.
 */
final class JsonBodies {
  private static final int MAX_DEPTH = 20;
  private static final int MOST_LARGE_AT_ONCE = 8;
  private static final Pattern JSON = Pattern.compile("(?i)application/([\\w.-]+\\+)?json *(;.*)?");
  private static final JsonMapper SMALL = mapper(8000);
  private static final JsonMapper LARGE = mapper(50_000);

  private final Semaphore largeOnes = new Semaphore(MOST_LARGE_AT_ONCE, true);

  JsonBody read(HttpServletRequest request, @Nullable Large large) {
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
    byte[] bytes =
        RequestGuard.body(
            request, large == null ? RequestGuard.MAX_BODY_BYTES : large.kilobytes() << 10);
    if (large != null && bytes.length > RequestGuard.MAX_BODY_BYTES / 4) {
      acquirePermit();
    }
    return body(bytes, large != null);
  }

  static JsonBody body(byte[] bytes, boolean large) {
    JsonNode json = parse(large ? LARGE : SMALL, bytes);
    requireShallow(json, 0);
    return new JsonBody(json.isMissingNode() ? Json.MAPPER.createObjectNode() : json);
  }

  /** It is held until the request has been answered. */
  private void acquirePermit() {
    try {
      if (!largeOnes.tryAcquire(5, TimeUnit.SECONDS)) {
        throw Problem.unavailable("Too many batches are being worked on. Try again shortly.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Problem.unavailable("The server is stopping.");
    }
    RequestContextHolder.currentRequestAttributes()
        .registerDestructionCallback(
            JsonBodies.class.getName(), largeOnes::release, RequestAttributes.SCOPE_REQUEST);
  }

  /** Jackson's own messages would quote the body. */
  private static JsonNode parse(JsonMapper mapper, byte[] bytes) {
    try {
      return mapper.readTree(bytes);
    } catch (StreamConstraintsException e) {
      throw new Problem(
          400,
          "invalid_json",
          "The body is not valid JSON for this route: it is nested too deep, or has more than %s keys, values and brackets."
              .formatted(mapper.tokenStreamFactory().streamReadConstraints().getMaxTokenCount()));
    } catch (JacksonException e) {
      String where =
          e.getLocation() == null
              ? ""
              : " at line %d, column %d"
                  .formatted(e.getLocation().getLineNr(), e.getLocation().getColumnNr());
      throw new Problem(
          400, "invalid_json", "The body is not valid JSON, or repeats a member" + where + ".");
    }
  }

  private static void requireShallow(JsonNode json, int depth) {
    if (depth > MAX_DEPTH) {
      throw new Problem(
          400, "invalid_json", "The body is nested more than " + MAX_DEPTH + " deep.");
    }
    json.forEach(inner -> requireShallow(inner, depth + 1));
  }

  private static JsonMapper mapper(int maxTokens) {
    return JsonMapper.builder(
            JsonFactory.builder()
                .streamReadConstraints(
                    StreamReadConstraints.builder().maxTokenCount(maxTokens).build())
                .build())
        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
        .build();
  }
}
