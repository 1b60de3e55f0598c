package dev.lintel.directory.members;

import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import org.jspecify.annotations.Nullable;

/** All that a tenant sees of a person. */
public record MemberLabel(
    @Nullable String email, @Nullable String givenName, @Nullable String familyName) {
  static final MemberLabel NONE = new MemberLabel(null, null, null);

  public static MemberLabel of(Person person) {
    return new MemberLabel(
        person.email(), person.details().givenName(), person.details().familyName());
  }

  /** With the names that the other gives. The address is the same one, and keeps its spelling. */
  public MemberLabel updatedBy(MemberLabel other) {
    return new MemberLabel(
        email,
        other.givenName == null ? givenName : other.givenName,
        other.familyName == null ? familyName : other.familyName);
  }

  /** As {@link Names#key}; empty for none. */
  public String emailKey() {
    return key(email);
  }

  static String key(@Nullable String text) {
    return text == null ? "" : Names.key(text);
  }
}
