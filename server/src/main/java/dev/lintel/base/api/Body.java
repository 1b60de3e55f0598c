package dev.lintel.base.api;

import dev.lintel.base.input.Fields;
import java.util.function.Function;

/** A request's body with its {@linkplain Readers reader}. */
public record Body<T>(JsonBody json, Function<Fields, T> reader) {
  public T read() {
    return json.read(reader);
  }

  /** Reads it with these values for the keys that it leaves out. */
  public T readOver(Object defaults) {
    return json.over(defaults).read(reader);
  }
}
