package dev.lintel.federation.connections;

import dev.lintel.directory.users.Identity;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a provider has said of someone, once all of it is verified.
 *
 * @param authTime when they proved it there, or null if that is unknown
 * @param amr with {@code mfa} only if that counts as two factors here
 */
public record Assertion(
    Identity identity,
    Mapping mapping,
    Address address,
    @Nullable Instant authTime,
    List<String> amr,
    boolean guest) {
  /** How far the identity's email address can be believed. */
  public enum Address {
    UNVERIFIED,
    /** The provider says that it has verified it. */
    ASSERTED,
    /** The provider runs that mailbox. */
    PROVED,
    /** The operator has declared the provider the authority for its domain. */
    AUTHORITATIVE
  }

  @Override
  public String toString() {
    return "Assertion";
  }
}
