package dev.lintel.base.input;

import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Collects what is wrong with a document, so that all of it can be told at once. */
public final class Mistakes {
  private static final int MOST_SHOWN = 500;

  private record Mistake(int line, String message) {}

  private final String source;
  private final Set<Mistake> found = new LinkedHashSet<>();

  public Mistakes(String source) {
    this.source = source;
  }

  public void add(int line, String message) {
    found.add(new Mistake(line, message.replaceAll("\\p{Cc}", "?")));
  }

  public Set<Integer> lines() {
    return found.stream().map(Mistake::line).collect(Collectors.toSet());
  }

  public List<String> messages() {
    return found.stream().limit(MOST_SHOWN).map(Mistake::message).toList();
  }

  public void throwIfAny() {
    if (found.isEmpty()) {
      return;
    }
    StringBuilder report = new StringBuilder();
    found.stream()
        .sorted(Comparator.comparingInt(Mistake::line))
        .limit(MOST_SHOWN)
        .forEach(m -> report.append(source + ":" + m.line() + ": " + m.message() + "\n"));
    report.append(found.size()).append(found.size() == 1 ? " mistake" : " mistakes");
    if (found.size() > MOST_SHOWN) {
      report.append(", of which the first ").append(MOST_SHOWN).append(" are shown");
    }
    throw new OperatorError(report + ". Nothing was changed.");
  }
}
