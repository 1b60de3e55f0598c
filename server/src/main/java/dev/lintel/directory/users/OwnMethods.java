package dev.lintel.directory.users;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A person's names, as far as passwords have to do with them. */
public final class OwnMethods {
  private OwnMethods() {}

  /** What the person can type beside a password. Empty if nothing would find their account. */
  public static Optional<String> signInName(Person person) {
    return person.signInNames().stream()
        .findFirst()
        .or(
            () ->
                Optional.ofNullable(person.phoneNumber())
                    .filter(number -> person.phoneNumberVerified()));
  }

  /** All that a password must not be. */
  public static List<String> names(Person person) {
    return Stream.of(
            person.email(),
            person.username(),
            person.details().givenName(),
            person.details().familyName())
        .filter(Objects::nonNull)
        .toList();
  }
}
