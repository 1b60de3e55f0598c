package dev.lintel.federation.oidc;

import dev.lintel.base.input.Formats;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.EntraIssuer;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.ProviderType;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import dev.lintel.federation.oidc.ProviderMetadata.Keys;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Where Entra ID departs from OpenID Connect, for the type microsoft and for the type oidc. */
final class Entra extends Dialect {
  /** Null for an entry of type oidc, whose issuer is taken as it is. */
  private final @Nullable EntraIssuer issuer;

  Entra(Provider provider) {
    super(provider);
    issuer =
        provider.is(ProviderType.MICROSOFT) ? EntraIssuer.of(entry.issuer()).orElseThrow() : null;
  }

  /** It refuses more than one prompt, and its sign-in page lets the person choose anyway. */
  @Override
  void ask(Map<String, @Nullable Object> parameters, UpstreamRequest.Options options) {
    super.ask(parameters, options);
    if (options.login()) {
      parameters.put("prompt", "login");
    }
  }

  @Override
  boolean verifiesAtUserInfo() {
    return false;
  }

  @Override
  boolean isIssuer(String named) {
    return issuer == null
        ? super.isIssuer(named)
        : EntraIssuer.of(named)
            .map(EntraIssuer::directory)
            .filter(tid -> Formats.id(tid).isPresent() && named.equals(issuer.forDirectory(tid)))
            .filter(tid -> issuer.standsForOthers() || issuer.covers(tid))
            .isPresent();
  }

  /** The issuer, the directory and the issuer of the key must all agree. */
  @Override
  JsonNode verify(ProviderJws idToken, Keys keys, List<String> clientIds, Instant now) {
    JsonNode claims = super.verify(idToken, keys, clientIds, now);
    if (issuer == null) {
      return claims;
    }
    String tid = claims.path("tid").stringValue("");
    String named = issuer(claims);
    idToken.require(named.equals(issuer.forDirectory(tid)), "has a tid that is not its issuer's");
    idToken.require(Formats.id(claims.path("oid").stringValue("")).isPresent(), "has no oid");
    idToken.verify(
        keys.where(own -> own.replace(EntraIssuer.ANY, tid).equals(named)), named::equals, now);
    if (!issuer.covers(tid)
        || !(entry.directories().isEmpty() || entry.directories().contains(tid))) {
      throw new UpstreamFailure("domain", "The ID token is from the directory " + tid);
    }
    return claims;
  }

  @Override
  String issuer(JsonNode idToken) {
    return idToken.path("iss").stringValue("");
  }

  /**
   * The optional claim xms_edov says that the owner of the address's domain is verified. The
   * picture is an address of Microsoft Graph, which opens only with a token.
   */
  @Override
  ObjectNode standardise(ObjectNode claims, Map<String, String> callback) {
    claims.remove("picture");
    if (issuer != null) {
      claims.remove("email_verified");
    }
    // It speaks of the claim email, and not of one that the entry reads in its place.
    if (claims.hasNonNull("xms_edov")
        && provider.claims().getOrDefault("email", "email").equals("email")) {
      claims.put(
          "email_verified", List.of("true", "1").contains(claims.path("xms_edov").asString("")));
    }
    return claims;
  }

  /** A guest's address is set by the directory that they come from, which can be anyone's. */
  @Override
  Assertion.Address address(Mapping mapping, JsonNode idToken) {
    String tid = idToken.path("tid").stringValue("");
    boolean guest =
        idToken.has("idp") && (tid.isEmpty() || !idToken.path("idp").stringValue("").contains(tid));
    return guest || tid.equals(EntraIssuer.PERSONAL) || (issuer != null && issuer.isShared())
        ? atMostAsserted(mapping)
        : super.address(mapping, idToken);
  }
}
