package dev.lintel.provisioning.imports;

import dev.lintel.directory.members.MemberLabel;
import org.jspecify.annotations.Nullable;

/**
 * One row of a file, as far as it can be judged without the database.
 *
 * @param roles as they were written
 * @param fault why the row cannot be used
 * @param repeats the number of an earlier row that says the same
 */
record PersonRow(
    int row,
    @Nullable String email,
    @Nullable String givenName,
    @Nullable String familyName,
    @Nullable String roles,
    @Nullable String passwordHash,
    boolean emailVerified,
    @Nullable String fault,
    @Nullable Integer repeats) {

  static PersonRow faulty(int row, @Nullable String email, String fault) {
    return new PersonRow(row, email, null, null, null, null, false, fault, null);
  }

  MemberLabel label() {
    return new MemberLabel(email, givenName, familyName);
  }

  @Override
  public String toString() {
    return "PersonRow";
  }
}
