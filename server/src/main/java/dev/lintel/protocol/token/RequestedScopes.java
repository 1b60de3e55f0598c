package dev.lintel.protocol.token;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Set;

/** The {@code scope} of a token request, which may only narrow (RFC 6749 3.3 and 6). */
final class RequestedScopes {
  private RequestedScopes() {}

  /** Those of {@code available} that were asked for, or all of them if none were. */
  static Set<String> within(Collection<String> available, Set<String> requested) {
    Set<String> asked = Formats.words(String.join(" ", requested));
    Set<String> scopes = new LinkedHashSet<>(available);
    if (!scopes.containsAll(asked)) {
      throw new Problem(
          400, "invalid_scope", "The scope may have only these: " + String.join(" ", available));
    }
    if (!asked.isEmpty()) {
      scopes.retainAll(asked);
    }
    return scopes;
  }
}
