package dev.lintel.directory.apis;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/**
 * Which API a request is for, and what a client may have there. None of it is stored with the
 * client, so a new API is open to the clients that registered before it.
 */
@Component
public final class ApiAccess {
  private final Apis apis;

  ApiAccess(Apis apis) {
    this.apis = apis;
  }

  /**
   * The resources of a new grant or machine token. If a self-registered client names none, a scope
   * that only one API has stands for that API (RFC 9068 3).
   */
  public List<String> resources(Client client, List<String> sent, Set<String> scopes) {
    if (!client.selfRegistered()) {
      return sent;
    }
    List<String> resources = sent.isEmpty() ? implied(client, scopes) : asEntered(client, sent);
    if (resources.size() > 1 && !named(resources).isEmpty()) {
      throw new Problem(
          400,
          "invalid_target",
          "A token is for one API. Send one of these as resource: "
              + Parameters.quoted(resources)
              + ".");
    }
    return resources;
  }

  /** The resources, with those of APIs in the spelling of their entries. */
  public List<String> asEntered(Client client, List<String> sent) {
    return client.selfRegistered()
        ? sent.stream()
            .map(
                resource ->
                    client.audience().contains(resource)
                        ? resource
                        : apis.at(resource).map(Api::audience).orElse(resource))
            .distinct()
            .toList()
        : sent;
  }

  /**
   * The client as it stands towards these resources. Towards an API, a self-registered one has that
   * API's audience and scopes, and of its own scopes only those about the person.
   */
  public Client towards(Client client, List<String> resources) {
    List<Api> named =
        client.selfRegistered() && resources.size() == 1 ? named(resources) : List.of();
    if (named.isEmpty()) {
      return client;
    }
    Api api = named.get(0);
    return client.limitedTo(
        Stream.concat(
                client.scopes().stream().filter(Scopes.PERSONAL::contains),
                api.scopeNames().stream())
            .toList(),
        api.audience());
  }

  /** The same for a request that no grant has settled. */
  public Client towards(Client client, List<String> sent, Set<String> scopes) {
    return towards(client, resources(client, sent, scopes));
  }

  /** What is left of the scopes for this audience: a token for APIs has none of other APIs. */
  public Set<String> scopesAt(List<String> audience, Set<String> scopes) {
    List<Api> named = named(audience);
    if (named.size() < audience.size()) {
      return scopes;
    }
    Set<String> foreign = new LinkedHashSet<>(apis.scopes());
    named.forEach(api -> api.scopeNames().forEach(foreign::remove));
    Set<String> left = new LinkedHashSet<>(scopes);
    left.removeAll(foreign);
    return left;
  }

  /** The APIs that have these audiences. */
  public List<Api> named(Collection<String> audiences) {
    return apis.all().stream().filter(api -> audiences.contains(api.audience())).toList();
  }

  /** All that the client may name as a resource. */
  public List<String> openTo(Client client) {
    return Stream.concat(
            client.audience().stream(),
            apis.all().stream().filter(api -> client.selfRegistered()).map(Api::audience))
        .distinct()
        .toList();
  }

  private List<String> implied(Client client, Set<String> scopes) {
    Set<String> lacking = new LinkedHashSet<>(scopes);
    lacking.removeAll(client.scopes());
    return apis.all().stream()
        .filter(api -> !Collections.disjoint(api.scopeNames(), lacking))
        .map(Api::audience)
        .toList();
  }
}
