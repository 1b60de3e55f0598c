package dev.lintel.federation.oidc;

import dev.lintel.base.input.Json;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.users.Names;
import dev.lintel.federation.connections.Mapping;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks UserInfo for what an ID token lacks (OIDC Core 5.3). */
record UserInfoRequest(
    Dialect dialect, ProviderMetadata upstream, Clock clock, BooleanSupplier isLinked) {
  private static final Logger LOG = LoggerFactory.getLogger(UserInfoRequest.class);
  private static final String WHAT = "UserInfo";

  /**
   * A refusal is how some providers always answer, ADFS for one, so the ID token stands alone then.
   * Any other failure must not make a second account, and so ends the sign-in where it could.
   */
  JsonNode complete(JsonNode claims, JsonNode tokens) {
    Mapping own = new Mapping(dialect.provider, claims);
    Optional<String> endpoint = upstream.endpoints.get().userInfo();
    Optional<String> unverified =
        own.email().filter(address -> dialect.verifiesAtUserInfo() && !own.tellsVerification());
    if (endpoint.isEmpty() || (!own.lacksSomething() && unverified.isEmpty())) {
      return claims;
    }
    JsonNode info;
    boolean answered = false;
    try {
      Outbound.Answer answer = upstream.calls.getWithToken(WHAT, endpoint.get(), tokens);
      answered = true;
      info = read(answer);
    } catch (UpstreamFailure failure) {
      // Without its number, a broker's identity could be linked to another insured person.
      boolean refused = !answered && !failure.isOutage() && !dialect.provider.isGesundheitsId();
      if (!refused
          && (own.lacksMoreThanNames()
              || (unverified.filter(dialect.entry::isAuthorityFor).isPresent()
                  && !isLinked.getAsBoolean()))) {
        throw failure;
      }
      LOG.info(
          "Going on with the ID token of {} alone: {}",
          dialect.provider.key(),
          failure.getMessage());
      return claims;
    }
    if (!info.path("sub").equals(claims.path("sub"))) {
      throw UpstreamFailure.wrong("UserInfo is about someone else than the ID token");
    }
    return merged(own, dialect.standardise(Json.tree(info), Map.of()));
  }

  private JsonNode read(Outbound.Answer answer) {
    return answer.header("content-type").startsWith("application/jwt")
        ? new ProviderJws(WHAT, answer.text(), OpenIdClient.ALGORITHMS)
            .verify(upstream.keys.get().all(), dialect::isIssuer, clock.instant())
        : ProviderCalls.json(WHAT, answer.text());
  }

  /** What the ID token has wins, but it vouches only for an address of its own. */
  private JsonNode merged(Mapping own, ObjectNode info) {
    Optional<String> address = own.email().map(Names::key);
    String verified = dialect.provider.claims().getOrDefault("email_verified", "email_verified");
    if (address.isPresent()
        && !address.equals(new Mapping(dialect.provider, info).email().map(Names::key))) {
      info.remove(verified);
    }
    own.claims()
        .propertyStream()
        .filter(
            claim ->
                !claim.getValue().isNull()
                    && (address.isPresent()
                        || !own.saysEmailIsVerified()
                        || !claim.getKey().equals(verified)))
        .forEach(claim -> info.set(claim.getKey(), claim.getValue()));
    return info;
  }
}
