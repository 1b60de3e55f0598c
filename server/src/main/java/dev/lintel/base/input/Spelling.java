package dev.lintel.base.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds what a mistyped name was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** A sentence to append to a message, or nothing if no name is near. */
  public static String suggestion(String typed, Collection<String> known) {
    return nearest(typed, known, Math.max(2, Math.min(typed.length(), 30) / 3))
        .or(() -> known.stream().filter(name -> overlap(typed, name)).findFirst())
        .map(name -> " Did you mean \"" + name + "\"?")
        .orElse("");
  }

  public static Optional<String> nearest(String typed, Collection<String> known, int maxEdits) {
    var edits = new LevenshteinDistance(maxEdits);
    Function<String, Integer> distance = name -> edits.apply(fold(typed), fold(name));
    return known.stream()
        .filter(name -> distance.apply(name) >= 0)
        .min(Comparator.comparing(distance));
  }

  private static boolean overlap(String typed, String name) {
    return typed.length() >= 3
        && (fold(name).contains(fold(typed)) || fold(typed).contains(fold(name)));
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
