package dev.lintel.federation.oidc;

import static java.util.Objects.requireNonNull;

import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.OpenId;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.federation.oidc.ProviderMetadata.Endpoints;
import dev.lintel.federation.oidc.ProviderMetadata.Keys;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What differs between OpenID providers. This class follows the specification, and each subclass
 * says where one provider departs from it.
 */
class Dialect {
  final Provider provider;
  final OpenId entry;

  Dialect(Provider provider) {
    this.provider = provider;
    this.entry = requireNonNull(provider.openId());
  }

  static Dialect of(Provider provider, Endpoints endpoints) {
    if (provider.isGoogle()) {
      return new Google(provider);
    } else if (provider.is(ProviderType.APPLE)) {
      return new Apple(provider);
    }
    return provider.is(ProviderType.MICROSOFT) || endpoints.isEntra()
        ? new Entra(provider)
        : new Dialect(provider);
  }

  /** Completes the authorization request. A null value is left out. */
  void ask(Map<String, @Nullable Object> parameters, UpstreamRequest.Options options) {
    String prompt =
        ((options.login() ? "login " : "") + (options.selectAccount() ? "select_account" : ""))
            .strip();
    parameters.put("login_hint", options.loginHint());
    parameters.put("ui_locales", options.uiLocales());
    parameters.put("prompt", prompt.isEmpty() ? null : prompt);
    parameters.put("max_age", options.maxAge());
    parameters.put("acr_values", options.acrValues());
  }

  /** Whether it can be asked for a new sign-in, and so must show one. */
  boolean takesMaxAge() {
    return true;
  }

  /** Whether UserInfo may say that an address is verified, where the ID token does not. */
  boolean verifiesAtUserInfo() {
    return true;
  }

  boolean isIssuer(String named) {
    return named.equals(entry.issuer());
  }

  /** Verifies all but the nonce and the time of the sign-in. */
  JsonNode verify(ProviderJws idToken, Keys keys, List<String> clientIds, Instant now) {
    return idToken.verifyIdToken(keys.all(), this::isIssuer, clientIds, now);
  }

  /** The issuer under which links are stored. */
  String issuer(JsonNode idToken) {
    return entry.issuer();
  }

  /** Brings a copy of the claims of the ID token or of UserInfo under the standard names. */
  ObjectNode standardise(ObjectNode claims, Map<String, String> callback) {
    return claims;
  }

  Assertion.Address address(Mapping mapping, JsonNode idToken) {
    String email = mapping.email().orElse(null);
    if (email == null || provider.isGesundheitsId()) {
      return Assertion.Address.UNVERIFIED;
    }
    boolean verified = mapping.saysEmailIsVerified();
    if (entry.isAuthorityFor(email)
        && (verified || (entry.trustEmail() && !mapping.tellsVerification()))) {
      return Assertion.Address.AUTHORITATIVE;
    }
    return verified ? Assertion.Address.ASSERTED : Assertion.Address.UNVERIFIED;
  }

  /** For a provider that does not answer for the mailbox, whatever the entry says. */
  static Assertion.Address atMostAsserted(Mapping mapping) {
    return mapping.email().isPresent() && mapping.saysEmailIsVerified()
        ? Assertion.Address.ASSERTED
        : Assertion.Address.UNVERIFIED;
  }
}
