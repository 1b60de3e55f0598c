package dev.lintel.directory.users;

import java.util.UUID;

/**
 * Decides whether someone who comes by themselves gets an account. The hooks' package knows how.
 */
public interface Admission {
  /** Returns the id for their account. A refusal undoes the transaction. */
  UUID admit(Person person);
}
