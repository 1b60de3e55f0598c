package dev.lintel.federation.gematik;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.outbound.Outbound;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.Providers;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.XAuthorization;
import java.util.Map;

/** One entry's calls into the federation. Those to gematik's test hosts get its X-Authorization. */
record FederationCalls(Provider provider, Providers providers, ProviderCalls calls) {
  /** Anything but 200 is a failure. */
  String get(String what, String url) {
    try {
      return calls.get(what, url, headers(url)).text();
    } catch (UpstreamFailure failure) {
      throw failure.isOutage() || !isGematiks(url)
          ? failure
          : UpstreamFailure.wrong(
              failure.getMessage()
                  + ". In a test environment, check the provider's x_authorization");
    }
  }

  Outbound.Answer post(String url, Map<String, String> form) {
    return calls.post(url, headers(url), form);
  }

  /** No call follows a redirect, so the header reaches no other host. */
  private Map<String, String> headers(String url) {
    return isGematiks(url)
        ? providers
            .findSecret(provider)
            .map(value -> Map.of(XAuthorization.HEADER, value.value()))
            .orElse(Map.of())
        : Map.of();
  }

  private boolean isGematiks(String url) {
    return XAuthorization.goesTo(requireNonNull(provider.federation()), url);
  }
}
