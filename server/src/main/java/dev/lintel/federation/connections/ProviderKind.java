package dev.lintel.federation.connections;

import java.util.Map;

/**
 * One protocol for signing people in elsewhere. Each implementation is a bean. Limits, the stored
 * state and finding the account are the same for all kinds, and are done by {@code broker}.
 */
public interface ProviderKind {

  /** Exactly one kind speaks to each provider. */
  boolean speaksTo(Provider provider);

  /** Returns where to send the person. The provider must send {@code state} back. */
  String begin(Provider provider, UpstreamRequest upstreamRequest, String state);

  /** Verifies the provider's answer, and throws {@link UpstreamFailure} if it is not right. */
  Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback);
}
