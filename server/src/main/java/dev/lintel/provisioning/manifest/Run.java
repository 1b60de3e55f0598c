package dev.lintel.provisioning.manifest;

import dev.lintel.base.input.Mistakes;
import dev.lintel.base.input.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** One application of a manifest, keeping count as it goes. */
final class Run {
  /**
   * What an entry is saved to.
   *
   * @param isUnchanged the fields that are known not to have changed, where {@link AppliedEntries}
   *     cannot tell
   */
  record Target<T>(
      Shape<T> shape,
      Supplier<Optional<T>> stored,
      Consumer<T> save,
      Predicate<String> isUnchanged) {
    Target(Shape<T> shape, Supplier<Optional<T>> stored, Consumer<T> save) {
      this(shape, stored, save, field -> false);
    }
  }

  private final AppliedEntries appliedEntries;
  private final Mistakes mistakes;
  private final List<String> changed = new ArrayList<>();
  private int unchanged;

  Run(AppliedEntries appliedEntries, Mistakes mistakes) {
    this.appliedEntries = appliedEntries;
    this.mistakes = mistakes;
  }

  /**
   * Saves the fields that read differently than when the entry was last applied, or all of a new
   * one. A feature's refusal ends the run.
   */
  <T> void ifChanged(String kind, String key, String label, Entry<T> entry, Target<T> target) {
    String content = entry.content();
    Optional<AppliedEntries.Applied> last = appliedEntries.find(kind, key);
    boolean same = last.filter(applied -> appliedEntries.had(applied, content)).isPresent();
    if (same && last.get().fields() != null) {
      unchanged++;
      return;
    }
    Draft<T> draft = Draft.of(target.shape(), entry);
    Map<String, String> digests = appliedEntries.digests(kind, key, draft.texts());
    if (same) {
      unchanged++;
    } else {
      try {
        Optional<T> stored = last.flatMap(applied -> target.stored().get());
        target
            .save()
            .accept(
                stored
                    .map(old -> draft.over(old, changes(last.get(), digests, draft, old, target)))
                    .orElse(entry.value()));
      } catch (Problem refusal) {
        mistakes.add(entry.fields().line(""), kind + " " + label + ": " + refusal.detail());
        mistakes.throwIfAny();
      }
      changed.add(kind + " " + label);
    }
    appliedEntries.remember(kind, key, content, digests);
  }

  Changeset result() {
    return new Changeset(changed, unchanged);
  }

  /**
   * When it is unclear whether a field has changed, the file wins. Otherwise a role that it has
   * taken away might stay.
   */
  private <T> Predicate<String> changes(
      AppliedEntries.Applied last,
      Map<String, String> digests,
      Draft<T> draft,
      T stored,
      Target<T> target) {
    if (last.fields() != null) {
      return Draft.differing(last.fields(), digests)::contains;
    }
    return EarlierDrafts.find(draft, stored, content -> appliedEntries.had(last, content))
        .<Predicate<String>>map(
            earlier -> Draft.differing(earlier.texts(), draft.texts())::contains)
        .orElse(target.isUnchanged().negate());
  }
}
