package dev.lintel.federation.oidc;

import dev.lintel.base.input.Json;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamRequest;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Where Sign in with Apple departs from OpenID Connect. Its secret is in {@link TokenRequests}. */
final class Apple extends Dialect {
  private static final List<String> OWN_MAILBOXES =
      List.of("@privaterelay.appleid.com", "@icloud.com", "@me.com", "@mac.com");

  Apple(Provider provider) {
    super(provider);
  }

  /** It has no PKCE, so the nonce alone ties the code to this request (RFC 9700 2.1.1). */
  @Override
  void ask(Map<String, @Nullable Object> parameters, UpstreamRequest.Options options) {
    parameters.remove("code_challenge");
    parameters.remove("code_challenge_method");
    parameters.put("response_mode", "form_post");
  }

  @Override
  boolean takesMaxAge() {
    return false;
  }

  /** The name comes unsigned in a person's first callback, so nothing else is taken from there. */
  @Override
  ObjectNode standardise(ObjectNode claims, Map<String, String> callback) {
    try {
      JsonNode name = Json.MAPPER.readTree(callback.getOrDefault("user", "{}")).path("name");
      return claims
          .put("given_name", name.path("firstName").stringValue(""))
          .put("family_name", name.path("lastName").stringValue(""));
    } catch (JacksonException e) {
      return claims;
    }
  }

  @Override
  Assertion.Address address(Mapping mapping, JsonNode idToken) {
    String email = mapping.email().map(Names::key).orElse("");
    boolean signed = email.equals(Names.key(idToken.path("email").stringValue("")));
    return signed
            && mapping.saysEmailIsVerified()
            && OWN_MAILBOXES.stream().anyMatch(email::endsWith)
        ? Assertion.Address.PROVED
        : atMostAsserted(mapping);
  }
}
