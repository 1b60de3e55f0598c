package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The {@code scope} of a request, which may only narrow (RFC 6749 3.3 and 6). */
public final class RequestedScopes {
  private RequestedScopes() {}

  /**
   * For a person's sign-in and its refreshes, those that the client has. Libraries add values such
   * as {@code groups} unasked. To lack a value that opens Lintel's own API, or all, is an error.
   */
  public static Set<String> heldBy(Client client, Set<String> requested) {
    Set<String> asked = Scopes.requested(String.join(" ", requested));
    Set<String> held = client.scopes();
    held.retainAll(asked);
    List<String> fatal =
        asked.stream()
            .filter(scope -> held.isEmpty() || (Scopes.isReserved(scope) && !held.contains(scope)))
            .toList();
    if (!fatal.isEmpty()) {
      throw new Problem(
          400, "invalid_scope", "The client's scope lacks " + Parameters.quoted(fatal) + ".");
    }
    return held;
  }

  /** Those of {@code available} that were asked for, or all of them if none were. */
  static Set<String> within(Collection<String> available, Set<String> requested) {
    Set<String> asked = Scopes.requested(String.join(" ", requested));
    Set<String> scopes = new LinkedHashSet<>(available);
    List<String> beyond = asked.stream().filter(scope -> !scopes.contains(scope)).toList();
    if (!beyond.isEmpty()) {
      throw new Problem(
          400,
          "invalid_scope",
          "The scope cannot have "
              + Parameters.quoted(beyond)
              + (scopes.isEmpty()
                  ? ", or any other value."
                  : ". It may have only these: " + String.join(" ", scopes)));
    }
    if (!asked.isEmpty()) {
      scopes.retainAll(asked);
    }
    return scopes;
  }
}
