package dev.lintel.trail.hooks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.clients.TokenClaim;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What came of one call.
 *
 * @param decision null if the call failed, which {@code error} then explains without quoting the
 *     answer
 * @param dropped the claims that a hook cannot set
 */
record HookAnswer(
    @Nullable String decision,
    @Nullable String message,
    FreeData claims,
    List<String> dropped,
    @Nullable String error) {
  static final int MAX_BYTES = 65_536;
  private static final int MAX_MESSAGE = 500;
  private static final int MAX_DEPTH = 10;

  static HookAnswer failed(String error) {
    return new HookAnswer(null, null, FreeData.EMPTY, List.of(), error);
  }

  /** The {@code earlier} claims are other hooks', and count towards the limit. */
  static HookAnswer read(Outbound.Answer answer, Question question, ObjectNode earlier) {
    int status = answer.status();
    if (status / 100 != 2) {
      return failed(
          "It answered " + status + (status / 100 == 3 ? ", and redirects are not followed" : ""));
    }
    JsonNode json;
    try {
      json =
          Json.MAPPER
              .reader()
              .with(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
              .readTree(answer.text());
    } catch (JacksonException e) {
      return failed("The answer is not valid JSON");
    }
    return switch (json.path("decision").stringValue("")) {
      // No fault in the rest may turn a refusal into a failure, which on_failure could let pass.
      case Hook.DENY ->
          new HookAnswer(
              Hook.DENY,
              message(json.path("message").stringValue("")),
              FreeData.EMPTY,
              List.of(),
              null);
      case Hook.ALLOW -> allowing(json.path("claims"), question, earlier);
      default -> failed("The answer's decision is neither allow nor deny");
    };
  }

  boolean denies() {
    return Hook.DENY.equals(decision);
  }

  private static HookAnswer allowing(JsonNode given, Question question, ObjectNode earlier) {
    if (!given.isObject() && !given.isMissingNode() && !given.isNull()) {
      return failed("The answer's claims are not an object");
    } else if (depth(given) > MAX_DEPTH) {
      return failed("The claims are nested more than " + MAX_DEPTH + " levels deep");
    }
    String clientId = requireNonNullElse(question.context().clientId(), "");
    ObjectNode claims = Json.MAPPER.createObjectNode();
    List<String> dropped = new ArrayList<>();
    given.forEachEntry(
        (name, value) -> {
          if (!question.isSignIn()
              || !TokenClaim.maySet(
                  name, value.isString() ? value.stringValue() : value, clientId)) {
            dropped.add(name);
          } else if (!value.isNull()) {
            claims.set(name, value);
          }
        });
    if (!claims.propertyNames().stream().allMatch(name -> name.matches(TokenClaim.NAME))) {
      return failed("A claim's name is not 1 to 200 ASCII characters without spaces");
    }
    int size = Json.write(earlier.deepCopy().setAll(claims)).getBytes(UTF_8).length;
    return size > TokenClaim.MAX_BYTES_IN_TOKEN
        ? failed(
            "The claims"
                + (earlier.isEmpty() ? "" : ", with those of the hooks before,")
                + " have "
                + size
                + " bytes, and may have "
                + TokenClaim.MAX_BYTES_IN_TOKEN)
        : new HookAnswer(Hook.ALLOW, null, new FreeData(Json.write(claims)), dropped, null);
  }

  private static int depth(JsonNode json) {
    return json.isContainer()
        ? 1 + json.valueStream().mapToInt(HookAnswer::depth).max().orElse(0)
        : 0;
  }

  /** As one line, cut to its limit. */
  private static @Nullable String message(String text) {
    String line = text.replaceAll("[\\s\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]+", " ").strip();
    if (line.codePointCount(0, line.length()) > MAX_MESSAGE) {
      return line.substring(0, line.offsetByCodePoints(0, MAX_MESSAGE - 1)) + "…";
    }
    return line.isEmpty() ? null : line;
  }
}
