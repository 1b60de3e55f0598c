package dev.lintel.protocol.token;

import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.users.Attributes;
import java.util.List;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Settles which scopes a sign-in is for (RFC 6749 3.3). */
@Component
public final class SignInScopes {
  private final Attributes attributes;
  private final ProtocolLog log;

  SignInScopes(Attributes attributes, ProtocolLog log) {
    this.attributes = attributes;
    this.log = log;
  }

  /** Tells the client's operator of any value that is dropped. */
  public List<String> of(Client client, Set<String> requested) {
    if (requested.isEmpty()) {
      return client.scopes().stream().filter(scope -> !mustBeNamed(scope)).toList();
    }
    Set<String> held = RequestedScopes.heldBy(client, requested);
    if (held.size() < requested.size()) {
      log.scopesDropped(client, requested.stream().filter(scope -> !held.contains(scope)).toList());
    }
    return List.copyOf(held);
  }

  private boolean mustBeNamed(String scope) {
    return Scopes.isReserved(scope)
        || scope.equals(Scopes.OFFLINE_ACCESS)
        || scope.equals(Scopes.INSURANCE)
        || attributes.declared().stream()
            .anyMatch(attribute -> attribute.sensitive() && scope.equals(attribute.scope()));
  }
}
