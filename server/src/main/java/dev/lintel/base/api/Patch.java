package dev.lintel.base.api;

import dev.lintel.base.input.Fields;
import java.util.function.Function;

/**
 * A merge patch (RFC 7396) with the {@linkplain Readers reader} of the whole. Each key may be left
 * out, or be null to remove its value.
 */
public record Patch<T>(JsonBody json, Function<Fields, T> reader) {
  public T applyTo(Object stored) {
    return json.over(stored).read(reader);
  }
}
