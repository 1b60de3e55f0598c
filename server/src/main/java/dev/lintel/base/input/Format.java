package dev.lintel.base.input;

import java.util.Map;
import java.util.function.Function;

/**
 * A reader of one value that also says, in JSON Schema, what it takes. Any other function will do
 * for {@link Fields}, and is described as plain text.
 */
public record Format<T>(Map<String, Object> schema, Function<String, T> reader)
    implements Function<String, T> {
  @Override
  public T apply(String text) {
    return reader.apply(text);
  }

  @Override
  public <V> Format<V> andThen(Function<? super T, ? extends V> next) {
    return new Format<>(schema, reader.andThen(next));
  }
}
