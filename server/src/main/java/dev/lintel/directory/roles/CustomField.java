package dev.lintel.directory.roles;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field that a tenant adds to a field group. Its values live in the product, not here. */
public record CustomField(
    String entity,
    String fieldGroup,
    String key,
    String name,
    String type,
    @Nullable List<String> choices)
    implements Definition {
  static final String KIND = "custom_field";

  public static CustomField read(Fields fields) {
    String key = fields.required("key", Permission.PART);
    String type =
        fields.required(
            "type", Formats.oneOf(List.of("text", "number", "date", "boolean", "choice")));
    List<String> choices = fields.list("choices", Formats.NAME);
    if (type.equals("choice") == choices.isEmpty() && !type.isEmpty()) {
      fields.reject("choices", "is needed for the type choice, and for no other");
    }
    return new CustomField(
        fields.required("entity", Permission.PART),
        fields.required("field_group", Permission.PART),
        key,
        fields.optional("name", Formats.NAME).orElse(key),
        type,
        choices.isEmpty() ? null : choices);
  }

  @Override
  public String kind() {
    return KIND;
  }

  @Override
  public String id() {
    return entity + "." + key;
  }
}
