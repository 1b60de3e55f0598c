package dev.lintel.base.telemetry;

import dev.lintel.base.input.Json;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/** A last net for text that is about to be kept: removes what looks like a token or a secret. */
public final class Secrets {
  private static final String REMOVED = "[removed]";

  /** A JWT, one of Lintel's own values by its prefix, or what follows "Bearer". */
  private static final Pattern VALUE =
      Pattern.compile(
          "(?<![\\w-])eyJ[\\w-]{8,}+\\.[\\w.-]{8,}+|\\b(?:lac|lrt|ldc|lak|lcs|lrg|whsec)_[\\w+/=-]{16,}+|(?<=\\bBearer |\\bDPoP )[\\w.~+/=-]{16,}+");

  private static final Pattern NAME =
      Pattern.compile(
          "(?i).*(password|passwd|secret|token|authorization|cookie|(api|private)[_-]?key)");

  private Secrets() {}

  public static String removeFrom(String text) {
    return VALUE.matcher(text).replaceAll(REMOVED);
  }

  /** Also whatever has a name such as {@code password}. */
  public static JsonNode removeFrom(JsonNode json) {
    if (json.isObject()) {
      ObjectNode clean = Json.MAPPER.createObjectNode();
      json.forEachEntry(
          (name, value) ->
              clean.set(
                  removeFrom(name),
                  NAME.matcher(name).matches() && !value.isBoolean()
                      ? StringNode.valueOf(REMOVED)
                      : removeFrom(value)));
      return clean;
    } else if (json.isArray()) {
      return Json.MAPPER
          .createArrayNode()
          .addAll(json.valueStream().map(Secrets::removeFrom).toList());
    }
    return json.isString() ? StringNode.valueOf(removeFrom(json.stringValue())) : json;
  }
}
