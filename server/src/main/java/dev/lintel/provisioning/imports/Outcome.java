package dev.lintel.provisioning.imports;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What became of one row.
 *
 * @param account for a row with a password hash: created or existing
 */
record Outcome(
    int row,
    @Nullable String email,
    String result,
    @Nullable String message,
    @Nullable String account) {
  static final String CREATED = "created";
  static final String UPDATED = "updated";
  static final String UNCHANGED = "unchanged";
  static final String SKIPPED = "skipped";
  static final String FAILED = "failed";
  static final List<String> RESULTS = List.of(CREATED, UPDATED, UNCHANGED, SKIPPED, FAILED);

  static Outcome of(PersonRow person, String result, @Nullable String message) {
    return new Outcome(person.row(), person.email(), result, message, null);
  }

  Outcome withAccount(@Nullable String state) {
    return new Outcome(row, email, result, message, state);
  }
}
