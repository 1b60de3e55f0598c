package dev.lintel.base.openapi;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Json;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.node.ObjectNode;

/** The JSON Schema of what {@link Json} writes for a type. */
final class AnswerSchema {
  private static final Map<Class<?>, String> TYPES =
      Map.of(
          String.class, "string",
          Boolean.class, "boolean",
          Integer.class, "integer",
          Long.class, "integer",
          Double.class, "number");
  private static final Map<Class<?>, String> FORMATS =
      Map.of(UUID.class, "uuid", Instant.class, "date-time", LocalDate.class, "date");

  private AnswerSchema() {}

  static ObjectNode of(ResolvableType type) {
    Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.toClass());
    ObjectNode schema = typed(TYPES.getOrDefault(raw, "object"));
    if (FORMATS.containsKey(raw)) {
      schema.put("type", "string").put("format", FORMATS.get(raw));
    } else if (raw.isEnum()) {
      schema.put("type", "string").set("enum", Json.MAPPER.valueToTree(raw.getEnumConstants()));
    } else if (Collection.class.isAssignableFrom(raw)) {
      schema.put("type", "array").set("items", of(type.getGeneric()));
    } else if (raw == Map.class && type.getGeneric(1).toClass() != Object.class) {
      schema.set("additionalProperties", of(type.getGeneric(1)));
    } else if (raw.isRecord()) {
      addComponents(schema.put("additionalProperties", false), type, true);
    } else if (!TYPES.containsKey(raw)) {
      schema.put("additionalProperties", true);
    }
    return schema;
  }

  static ObjectNode typed(String type) {
    return Json.MAPPER.createObjectNode().put("type", type);
  }

  private static void addComponents(ObjectNode schema, ResolvableType record, boolean present) {
    for (RecordComponent component : record.toClass().getRecordComponents()) {
      Method accessor = component.getAccessor();
      ResolvableType type = ResolvableType.forType(component.getGenericType(), record);
      boolean nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
      JsonInclude include = accessor.getAnnotation(JsonInclude.class);
      if (accessor.isAnnotationPresent(JsonUnwrapped.class)) {
        addComponents(schema, type, present && !nullable);
      } else if (!accessor.isAnnotationPresent(JsonIgnore.class)) {
        String name = component.getName().replaceAll("[A-Z]", "_$0").toLowerCase(Locale.ROOT);
        boolean always =
            include == null ? !nullable : include.value() == JsonInclude.Include.ALWAYS;
        schema
            .withObjectProperty("properties")
            .set(name, always && nullable ? Schemas.orNull(of(type)) : of(type));
        if (present && always) {
          schema.withArrayProperty("required").add(name);
        }
      }
    }
  }
}
