package dev.lintel.ui.console;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Names and their values. One without a value is left out. */
public final class Facts {
  public record Fact(String name, List<Inline> value) {}

  public final List<Fact> all = new ArrayList<>();

  Facts add(String name, Inline... value) {
    if (!Inline.present(value).isEmpty()) {
      all.add(new Fact(name, Inline.present(value)));
    }
    return this;
  }

  Facts add(String name, Object value) {
    return add(name, new Inline[] {value instanceof Inline inline ? inline : Inline.text(value)});
  }

  /** One on each line. */
  Facts lines(String name, JsonNode values) {
    return add(name, values.valueStream().map(Inline::line).toArray(Inline[]::new));
  }
}
