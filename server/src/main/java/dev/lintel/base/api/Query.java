package dev.lintel.base.api;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Input;
import dev.lintel.base.input.Mistakes;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The parameters in a request's address, with their {@linkplain Readers reader}. One that the route
 * does not know is refused, so that a misspelt filter cannot widen a list.
 */
public final class Query<T> {
  private final Function<Fields, T> reader;
  private final Map<String, String> values;

  Query(HttpServletRequest request, Function<Fields, T> reader) {
    this.reader = reader;
    values = Parameters.all(request);
    values.keySet().removeAll(List.of("limit", "cursor"));
  }

  public T read() {
    Map<String, Input.Entry> entries = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> entries.put(name, new Input.Entry(1, new Input.Text(1, value))));
    Mistakes mistakes = new Mistakes("query");
    Optional<T> value = Fields.read(new Input.Entries(1, entries), "The query", mistakes, reader);
    if (!mistakes.messages().isEmpty()) {
      throw new Problem(400, "invalid_request", mistakes.messages(), Map.of());
    }
    return value.orElseThrow();
  }
}
