package dev.lintel.directory.users;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A detail of people that the operator declares.
 *
 * @param scope the one that releases it as a claim, if any does
 * @param sensitive whether it is masked wherever it is shown
 */
public record Attribute(
    String key,
    String name,
    String type,
    @Nullable String pattern,
    String editableBy,
    @Nullable String scope,
    boolean sensitive) {
  private static final int MAX_LENGTH = 200;
  private static final int MAX_ITEMS = 200;

  /** Claims that mean something already, in JWT, OpenID Connect or Lintel. */
  private static final Set<String> RESERVED =
      Formats.words(
          """
          iss sub aud exp nbf iat jti azp nonce at_hash c_hash cnf act scope client_id grant_id sid auth_time amr acr
          login_method tenant tenant_id active_profile roles permissions name given_name family_name middle_name
          nickname preferred_username profile picture website email email_verified gender birthdate zoneinfo locale
          phone_number phone_number_verified address updated_at uci plan cohort region
          insurance_number insurer_id
          """);

  public static Attribute read(Fields fields) {
    String key =
        fields.required(
            "key",
            Formats.matching(
                "[a-z][a-z0-9_]{0,62}", "must be 1 to 63 lower-case letters, digits or '_'"));
    if (RESERVED.contains(key)) {
      fields.reject("key", "\"" + key + "\" is a claim of its own; choose another");
    }
    return new Attribute(
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        fields
            .optional("type", Formats.oneOf(List.of("text", "number", "date", "boolean", "list")))
            .orElse("text"),
        fields.optional("pattern", Attribute::regex).orElse(null),
        fields.optional("editable_by", Formats.oneOf(List.of("admin", "user"))).orElse("admin"),
        fields
            .optional("scope", Formats.matching("[\\w.:/-]{1,200}", "must be one scope's name"))
            .orElse(null),
        fields.flag("sensitive", false));
  }

  public boolean isEditableByUser() {
    return editableBy.equals("user");
  }

  public boolean isList() {
    return type.equals("list");
  }

  /** The value as it is stored, a list with an item on each line. The empty text removes it. */
  public String checked(String text) {
    if (!isList()) {
      return text.isBlank() ? "" : item(text);
    }
    List<String> items =
        text.lines().filter(line -> !line.isBlank()).limit(MAX_ITEMS + 1).map(this::item).toList();
    if (items.size() > MAX_ITEMS) {
      throw new IllegalArgumentException("has more than " + MAX_ITEMS + " items");
    }
    return String.join("\n", new LinkedHashSet<>(items));
  }

  /** The reverse of {@link #typed}. */
  public static String asText(Object value) {
    if (value instanceof List<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining("\n"));
    }
    return value instanceof BigDecimal number ? number.toPlainString() : value.toString();
  }

  private String item(String text) {
    String value = Formats.line(MAX_LENGTH).apply(text);
    if (pattern != null && !value.matches(pattern)) {
      throw new IllegalArgumentException("must match " + pattern);
    }
    return switch (type) {
      case "number" ->
          Formats.matching("-?\\d{1,18}(\\.\\d{1,18})?", "must be a number such as 12.5")
              .apply(value);
      case "date" -> date(value);
      case "boolean" -> Boolean.toString(Formats.flag(value));
      default -> value;
    };
  }

  /** For JSON. A value from before the type was changed stays text. */
  Object typed(String value) {
    if (isList()) {
      return value.lines().toList();
    }
    if (type.equals("number") && value.matches("-?\\d+(\\.\\d+)?")) {
      return new BigDecimal(value);
    }
    return type.equals("boolean") && value.matches("true|false") ? Boolean.valueOf(value) : value;
  }

  /** Shows the last two characters of a sensitive value, and of a short one none. */
  Object shown(String value) {
    return sensitive
        ? "••••" + (value.length() < 8 ? "" : value.substring(value.length() - 2))
        : typed(value);
  }

  private static String date(String text) {
    try {
      return LocalDate.parse(text).toString();
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("must be a date such as 2026-12-31", e);
    }
  }

  private static String regex(String text) {
    try {
      return Pattern.compile(Formats.line(MAX_LENGTH).apply(text)).pattern();
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "is not a regular expression (" + e.getDescription() + ")", e);
    }
  }
}
