package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import java.util.List;
import java.util.Locale;
import tools.jackson.core.util.DefaultIndenter;
import tools.jackson.core.util.DefaultPrettyPrinter;
import tools.jackson.core.util.Separators;
import tools.jackson.databind.JsonNode;

/** The API's values, as people read them. */
final class Values {
  private static final DefaultPrettyPrinter PRETTY =
      new DefaultPrettyPrinter(
              Separators.createDefaultInstance()
                  .withObjectNameValueSpacing(Separators.Spacing.AFTER)
                  .withObjectEmptySeparator("")
                  .withArrayEmptySeparator(""))
          .withObjectIndenter(new DefaultIndenter("  ", "\n"))
          .withArrayIndenter(DefaultPrettyPrinter.NopIndenter.instance());

  private Values() {}

  static String text(Object value) {
    if (!(value instanceof JsonNode json)) {
      return value.toString();
    } else if (json.isArray()) {
      return String.join(", ", texts(json));
    }
    return json.isObject()
        ? json.toString()
        : json.isBoolean() ? (json.asBoolean() ? "Yes" : "No") : json.asString("");
  }

  static List<String> texts(JsonNode list) {
    return list.valueStream().map(Values::text).toList();
  }

  static boolean is(JsonNode object, String member, String... values) {
    return List.of(values).contains(object.path(member).asString(""));
  }

  static String pretty(JsonNode json) {
    return Json.MAPPER.writer().with(PRETTY).writeValueAsString(json);
  }

  static String count(long number) {
    return String.format(Locale.ENGLISH, "%,d", number);
  }

  /** In the largest unit that divides it, as the settings write it. */
  static String duration(long seconds) {
    return seconds % 86_400 == 0
        ? seconds / 86_400 + "d"
        : seconds % 3600 == 0
            ? seconds / 3600 + "h"
            : seconds % 60 == 0 ? seconds / 60 + "m" : seconds + "s";
  }
}
