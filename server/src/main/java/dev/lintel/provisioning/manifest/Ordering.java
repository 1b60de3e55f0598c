package dev.lintel.provisioning.manifest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Puts entries after those that they name, so that a file may list them in any order. */
final class Ordering<T> {
  private static final int MAX_CHAIN = 100;

  private final Map<String, Entry<T>> waiting = new LinkedHashMap<>();
  private final Set<String> path = new HashSet<>();
  private final List<Entry<T>> ordered = new ArrayList<>();
  private final String key;
  private final Function<T, List<String>> named;

  private Ordering(String key, Function<T, List<String>> named) {
    this.key = key;
    this.named = named;
  }

  /** A cycle is a mistake at {@code key}. */
  static <T> List<Entry<T>> of(
      List<Entry<T>> entries,
      Function<T, String> identity,
      String key,
      Function<T, List<String>> named) {
    Ordering<T> ordering = new Ordering<>(key, named);
    entries.forEach(entry -> ordering.waiting.putIfAbsent(identity.apply(entry.value()), entry));
    List.copyOf(ordering.waiting.keySet()).forEach(ordering::addAfterNamed);
    return ordering.ordered;
  }

  private void addAfterNamed(String id) {
    Entry<T> entry = waiting.remove(id);
    if (entry == null) {
      return;
    }
    path.add(id);
    for (String other : named.apply(entry.value())) {
      if (path.contains(other) || path.size() > MAX_CHAIN) {
        entry
            .fields()
            .reject(
                key, "leads back to this entry, or on through more than " + MAX_CHAIN + " others");
      } else {
        addAfterNamed(other);
      }
    }
    path.remove(id);
    ordered.add(entry);
  }
}
