package dev.lintel.federation.oidc;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.outbound.Outbound;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderChecks;
import dev.lintel.federation.oidc.ProviderMetadata.Endpoints;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Holds an entry against its provider's discovery document. */
@Component
final class DiscoveryCheck implements ProviderChecks.Check {
  private final Outbound outbound;
  private final Clock clock;

  DiscoveryCheck(Outbound outbound, Clock clock) {
    this.outbound = outbound;
    this.clock = clock;
  }

  @Override
  public List<String> warnings(Provider provider) {
    if (!OpenIdClient.hasDiscovery(provider)) {
      return List.of();
    }
    Endpoints endpoints = new ProviderMetadata(provider, outbound, clock).endpoints.get();
    OpenId entry = requireNonNull(provider.openId());
    List<String> warnings = new ArrayList<>();
    List<String> methods = endpoints.authMethods();
    if (!methods.isEmpty()
        && methods.stream()
            .noneMatch(
                entry.tokenEndpointAuthMethod() != null
                    ? Set.of("private_key_jwt")::contains
                    : Set.of("client_secret_basic", "client_secret_post")::contains)) {
      warnings.add(
          "The provider does not say that it takes a " + provider.secretKey().orElseThrow() + ".");
    }
    if (endpoints.isEntra() && !entry.authoritativeDomains().isEmpty() && !entry.trustEmail()) {
      warnings.add(
          "Entra does not say whether an address is verified, so authoritative_domains has no effect"
              + " until you set trust_email or add the optional claim xms_edov there.");
    }
    return warnings;
  }
}
