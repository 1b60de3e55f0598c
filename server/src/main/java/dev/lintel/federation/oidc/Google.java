package dev.lintel.federation.oidc;

import dev.lintel.base.input.Domains;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.federation.oidc.ProviderMetadata.Keys;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Where Google departs from OpenID Connect. */
final class Google extends Dialect {
  Google(Provider provider) {
    super(provider);
  }

  /** Google cannot be made to ask for the password. Its account chooser is the nearest thing. */
  @Override
  void ask(Map<String, @Nullable Object> parameters, UpstreamRequest.Options options) {
    parameters.put("login_hint", options.loginHint());
    parameters.put("ui_locales", options.uiLocales());
    parameters.put(
        "prompt", options.selectAccount() || options.needsFreshProof() ? "select_account" : null);
    entry.hostedDomains().stream()
        .map(domain -> Domains.ascii(domain).orElse(domain))
        .distinct()
        .reduce((first, second) -> "*")
        .ifPresent(domain -> parameters.put("hd", domain));
  }

  @Override
  boolean takesMaxAge() {
    return false;
  }

  @Override
  boolean isIssuer(String named) {
    return super.isIssuer(named) || named.equals(entry.issuer().replaceFirst("^https?://", ""));
  }

  @Override
  JsonNode verify(ProviderJws idToken, Keys keys, List<String> clientIds, Instant now) {
    JsonNode claims = super.verify(idToken, keys, clientIds, now);
    String domain = claims.path("hd").stringValue("").toLowerCase(Locale.ROOT);
    if (!entry.allowsHosted(domain)) {
      throw new UpstreamFailure("domain", "The ID token has the hd \"" + domain + "\"");
    }
    return claims;
  }

  /** For a mailbox that Google does not host, its verification may be years old. */
  @Override
  Assertion.Address address(Mapping mapping, JsonNode idToken) {
    String email = mapping.email().map(Names::key).orElse(null);
    if (email == null
        || !mapping.saysEmailIsVerified()
        || (!email.endsWith("@gmail.com") && idToken.path("hd").stringValue("").isEmpty())) {
      return atMostAsserted(mapping);
    }
    return entry.isAuthorityFor(email) ? Assertion.Address.AUTHORITATIVE : Assertion.Address.PROVED;
  }
}
