package dev.lintel.federation.connections;

import java.util.List;
import java.util.Map;

/**
 * One protocol for signing people in elsewhere. Each implementation is a bean. Limits, the stored
 * state and finding the account are the same for all kinds, and are done by {@code broker}.
 */
public interface ProviderKind {
  static ProviderKind of(Provider provider, List<ProviderKind> kinds) {
    return kinds.stream().filter(kind -> kind.speaksTo(provider)).findFirst().orElseThrow();
  }

  /** Exactly one kind speaks to each provider. */
  boolean speaksTo(Provider provider);

  /**
   * Tries an entry that is about to be saved. Returns warnings, and throws {@link UpstreamFailure}
   * if no sign-in could work.
   */
  default List<String> check(Provider provider) {
    return List.of();
  }

  /** Returns where to send the person. The provider must send {@code state} back. */
  String begin(Provider provider, UpstreamRequest upstreamRequest, String state);

  /** Verifies the provider's answer, and throws {@link UpstreamFailure} if it is not right. */
  Assertion finish(
      Provider provider, UpstreamRequest upstreamRequest, Map<String, String> callback);
}
