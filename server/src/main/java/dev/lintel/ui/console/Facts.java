package dev.lintel.ui.console;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Names and their values. One without a value is left out. */
public final class Facts {
  public record Fact(String name, List<Piece> value) {}

  public final List<Fact> all = new ArrayList<>();

  Facts add(String name, Piece... value) {
    if (!Piece.present(value).isEmpty()) {
      all.add(new Fact(name, Piece.present(value)));
    }
    return this;
  }

  Facts add(String name, Object value) {
    return add(name, new Piece[] {value instanceof Piece piece ? piece : Piece.text(value)});
  }

  /** One on each line. */
  Facts lines(String name, JsonNode values) {
    return add(name, values.valueStream().map(Piece::line).toArray(Piece[]::new));
  }
}
