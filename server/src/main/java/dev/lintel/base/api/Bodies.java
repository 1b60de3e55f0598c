package dev.lintel.base.api;

import dev.lintel.base.input.Fields;
import java.util.List;
import java.util.function.Function;

/** The body of a {@link Batch}, with the {@linkplain Readers reader} of its items. */
public record Bodies<T>(JsonBody json, Function<Fields, T> reader) {
  public List<Body<T>> items() {
    return json.items().stream().map(item -> new Body<>(item, reader)).toList();
  }
}
