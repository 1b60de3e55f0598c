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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks UserInfo for what an ID token lacks (OIDC Core 5.3). */
record UserInfoRequest(Dialect dialect, ProviderMetadata upstream, Clock clock) {
  private static final Logger LOG = LoggerFactory.getLogger(UserInfoRequest.class);
  private static final String WHAT = "UserInfo";

  /**
   * The ID token is valid whatever happens here. A refusal is how some providers always answer,
   * ADFS for one. An outage must not make a second account, so it fails where that could happen.
   */
  JsonNode complete(JsonNode claims, JsonNode tokens) {
    Mapping own = new Mapping(dialect.provider, claims);
    Optional<String> endpoint = upstream.endpoints.get().userInfo();
    if (endpoint.isEmpty() || !own.lacksSomething()) {
      return claims;
    }
    Outbound.Answer answer;
    try {
      answer = upstream.calls.getWithToken(WHAT, endpoint.get(), tokens);
    } catch (UpstreamFailure failure) {
      if (failure.isOutage() && own.lacksMoreThanNames()) {
        throw failure;
      }
      LOG.info(
          "Going on with the ID token of {} alone: {}",
          dialect.provider.key(),
          failure.getMessage());
      return claims;
    }
    JsonNode info =
        answer.header("content-type").startsWith("application/jwt")
            ? new ProviderJws(WHAT, answer.text(), OpenIdClient.ALGORITHMS)
                .verify(upstream.keys.get().all(), dialect::isIssuer, clock.instant())
            : ProviderCalls.json(WHAT, answer.text());
    if (!info.path("sub").equals(claims.path("sub"))) {
      throw UpstreamFailure.wrong("UserInfo is about someone else than the ID token");
    }
    return merged(own, dialect.standardise(Json.tree(info), Map.of()));
  }

  /** What the ID token has wins, and a verification counts only for the address beside it. */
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
                    && (address.isPresent() || !claim.getKey().equals(verified)))
        .forEach(claim -> info.set(claim.getKey(), claim.getValue()));
    return info;
  }
}
