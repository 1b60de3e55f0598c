package dev.lintel.base.input;

import java.util.List;
import java.util.Map;

/** A document before it has a meaning. Every scalar is text, and knows the line it stands on. */
public sealed interface Input {
  int line();

  /**
   * It is {@code bare} if it stood without quotes, and so may be meant as a number or a truth
   * value.
   */
  record Text(int line, String value, boolean bare) implements Input {
    public Text(int line, String value) {
      this(line, value, false);
    }
  }

  record Items(int line, List<Input> items) implements Input {}

  record Entries(int line, Map<String, Entry> entries) implements Input {}

  /** A key without a value. */
  record Nothing(int line) implements Input {}

  /** A value whose mistake is already reported. */
  record Broken(int line) implements Input {}

  /** A value, with the line of its key. */
  record Entry(int line, Input value) {}
}
