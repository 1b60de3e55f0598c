package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Finds what an entry said before, where the first release left only a digest of the whole. A field
 * that has changed in the file was absent then, or most likely had the value that is stored.
 */
final class EarlierDrafts {
  private static final int MAX_TRIES = 1000;

  /** The file's fields, with some of those before {@code next} taken back. */
  private record Guess(Map<String, JsonNode> fields, int next) {}

  private EarlierDrafts() {}

  /** Tries the fewest changes first. */
  static <T> Optional<Draft<T>> find(Draft<T> now, T stored, Predicate<String> wasContent) {
    Map<String, JsonNode> kept = now.shape.fields(stored);
    Map<String, JsonNode> given = new TreeMap<>(now.fields);
    given.keySet().removeIf(field -> !now.gives(field));
    List<String> suspects = List.copyOf(Draft.differing(kept, now.fields));
    Deque<Guess> open = new ArrayDeque<>(List.of(new Guess(given, 0)));
    int tries = 0;
    while (!open.isEmpty()) {
      Guess guess = open.remove();
      for (int i = guess.next(); i < suspects.size(); i++) {
        String field = suspects.get(i);
        for (Optional<JsonNode> value :
            Stream.of(Optional.ofNullable(kept.get(field)), Optional.<JsonNode>empty())
                .distinct()
                .filter(old -> !old.equals(Optional.ofNullable(given.get(field))))
                .toList()) {
          Map<String, JsonNode> fields = new TreeMap<>(guess.fields());
          fields.compute(field, (same, old) -> value.orElse(null));
          Optional<Draft<T>> found =
              read(now, fields, Draft.differing(given, fields))
                  .filter(draft -> wasContent.test(content(draft)));
          if (found.isPresent() || ++tries == MAX_TRIES) {
            return found;
          }
          open.add(new Guess(fields, i + 1));
        }
      }
    }
    return Optional.empty();
  }

  /** The other keys stay as the file spells them, which their digest may depend on. */
  private static <T> Optional<Draft<T>> read(
      Draft<T> now, Map<String, JsonNode> fields, Set<String> takenBack) {
    try {
      Entry<T> entry = now.shape.read(fields);
      List<String> keys = takenBack.stream().map(Shape::keyOf).toList();
      ObjectNode given = now.given.deepCopy().remove(keys);
      given.setAll(Draft.of(now.shape, entry).given.retain(keys));
      return Optional.of(new Draft<>(now.shape, entry.value(), given));
    } catch (Problem invalid) {
      return Optional.empty();
    }
  }

  private static String content(Draft<?> draft) {
    Map<String, JsonNode> sorted = new TreeMap<>();
    draft.given.forEachEntry(sorted::put);
    return Json.write(sorted);
  }
}
