package dev.lintel.protocol.claims;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Whom an access token is meant for (RFC 8707), and the scopes that it may have there. */
public record TokenAudience(List<String> audience, Set<String> scopes) {
  /**
   * A token that opens Lintel's own API must never be one that another API receives.
   *
   * @param granted the resources of the authorization request, if it named any
   * @param asked those of the token request
   */
  public static TokenAudience of(
      Client client, Issuer issuer, Set<String> scopes, List<String> granted, List<String> asked) {
    List<String> own = List.of(issuer.url());
    if (!Collections.disjoint(scopes, Scopes.OWN_API) && (asked.isEmpty() || asked.equals(own))) {
      return new TokenAudience(own, scopes);
    } else if (granted.isEmpty() && asked.isEmpty()) {
      return new TokenAudience(client.audience(), scopes);
    }
    List<String> allowed =
        client.audience().stream()
            .filter(api -> granted.isEmpty() || granted.contains(api))
            .toList();
    if (allowed.isEmpty() || !allowed.containsAll(asked)) {
      throw invalidTarget(asked.isEmpty() ? granted : asked, allowed);
    }
    Set<String> left = new LinkedHashSet<>(scopes);
    left.removeAll(Scopes.OWN_API);
    return new TokenAudience(asked.isEmpty() ? allowed : asked, left);
  }

  /** Without the scopes that belong to other APIs than its own. */
  public TokenAudience withoutOtherScopes(ApiAccess apis) {
    return new TokenAudience(audience, apis.scopesAt(audience, scopes));
  }

  public static Problem invalidTarget(List<String> sent, List<String> allowed) {
    return new Problem(
        400,
        "invalid_target",
        "The resource cannot be "
            + Parameters.quoted(sent.stream().filter(api -> !allowed.contains(api)).toList())
            + (allowed.isEmpty()
                ? "."
                : ". It may be only one of these: " + Parameters.quoted(allowed) + "."));
  }
}
