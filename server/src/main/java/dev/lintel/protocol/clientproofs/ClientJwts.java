package dev.lintel.protocol.clientproofs;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.federation.connections.ProviderJws;
import dev.lintel.federation.connections.UpstreamFailure;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Verifies what a client has signed with a registered key. */
@Service
public final class ClientJwts {
  public static final List<JWSAlgorithm> ALGORITHMS =
      List.of(
          JWSAlgorithm.ES256,
          JWSAlgorithm.PS256,
          JWSAlgorithm.RS256,
          JWSAlgorithm.ES384,
          JWSAlgorithm.PS384,
          JWSAlgorithm.RS384,
          JWSAlgorithm.ES512,
          JWSAlgorithm.PS512,
          JWSAlgorithm.RS512);

  private static final int MAX_LENGTH = 16_000;
  private static final Duration LONGEST = Duration.ofHours(1);

  private final KeySets keySets;
  private final Limits limits;
  private final Issuer issuer;
  private final MutualTls mutualTls;
  private final Clock clock;

  ClientJwts(KeySets keySets, Limits limits, Issuer issuer, MutualTls mutualTls, Clock clock) {
    this.keySets = keySets;
    this.limits = limits;
    this.issuer = issuer;
    this.mutualTls = mutualTls;
    this.clock = clock;
  }

  /** FAPI 2.0, 5.4.1. */
  static List<JWSAlgorithm> algorithmsFor(Client client) {
    return client.security().isFapi() ? ALGORITHMS.subList(0, 2) : ALGORITHMS;
  }

  /** Whom a client assertion is about, before anything in it is believed. */
  public static Optional<String> claimedSubject(String text) {
    try {
      return text.length() > MAX_LENGTH
          ? Optional.empty()
          : Optional.ofNullable(SignedJWT.parse(text).getJWTClaimsSet().getSubject());
    } catch (ParseException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** An assertion that was sent to this route (RFC 7523 3). It is accepted once. */
  public JsonNode assertion(
      String name, String text, Client client, String route, Function<String, Problem> refusal) {
    return verify(
        name,
        text,
        client,
        refusal,
        (jwt, claims) -> {
          jwt.require(claims.has("iss"), "lacks iss");
          jwt.require(!claims.path("sub").stringValue("").isEmpty(), "lacks sub");
          // A request object has passed through a browser (RFC 9101 10.8).
          jwt.require(!claims.has("response_type"), "is a request object");
          if (client.security().isFapi()) {
            jwt.require(
                issuer.url().equals(claims.path("aud").stringValue("")),
                wrongAudience(claims) + ", in a single string");
          } else {
            jwt.require(
                ProviderCalls.texts(claims.path("aud")).stream()
                    .anyMatch(
                        aud ->
                            aud.equals(issuer.url())
                                || mutualTls.addressesOf(route).contains(aud)
                                || mutualTls.addressesOf(Routes.TOKEN).contains(aud)),
                wrongAudience(claims));
          }
          Instant end = requireEnd(jwt, claims);
          String id = claims.path("jti").stringValue("");
          jwt.require(!id.isEmpty(), "lacks jti");
          jwt.require(
              limits.isFirstUse("assertion of " + client.clientId() + " " + id, end),
              "was already used");
        });
  }

  /** RFC 9101 6. */
  public JsonNode requestObject(String text, Client client) {
    return verify(
        "request object",
        text,
        client,
        detail -> new Problem(400, "invalid_request_object", detail),
        (jwt, claims) -> {
          boolean strict = client.security().isFapi();
          jwt.require(
              client.clientId().equals(claims.path("client_id").stringValue(client.clientId())),
              "has another client_id");
          jwt.require(
              claims.has("aud")
                  ? ProviderCalls.texts(claims.path("aud")).contains(issuer.url())
                  : !strict,
              wrongAudience(claims));
          jwt.require(!claims.has("request") && !claims.has("request_uri"), "holds another");
          if (strict || claims.has("exp")) {
            requireEnd(jwt, claims);
          }
        });
  }

  private JsonNode verify(
      String name,
      String text,
      Client client,
      Function<String, Problem> refusal,
      BiConsumer<ProviderJws, JsonNode> rules) {
    if (text.length() > MAX_LENGTH) {
      throw refusal.apply("The " + name + " is longer than " + MAX_LENGTH + " characters.");
    }
    try {
      ProviderJws jwt = new ProviderJws("The " + name, text, Set.copyOf(algorithmsFor(client)));
      JsonNode claims =
          jwt.verify(
              keySets.of(client, jwt::hasKeyIn), Set.of(client.clientId(), ""), clock.instant());
      jwt.require(
          !claims.has("iss") || client.clientId().equals(claims.path("iss").stringValue("")),
          "must have the client_id as its iss");
      jwt.require(!claims.toString().contains("\\u0000"), "has a NUL byte");
      rules.accept(jwt, claims);
      return claims;
    } catch (UpstreamFailure failure) {
      throw failure.isOutage()
          ? Problem.unavailable(failure.getMessage() + ".")
          : refusal.apply(failure.getMessage() + ".");
    }
  }

  private String wrongAudience(JsonNode claims) {
    List<String> audience = ProviderCalls.texts(claims.path("aud"));
    return (audience.isEmpty() ? "" : "is for " + Parameters.quoted(audience) + ", and ")
        + "must have the issuer as its aud";
  }

  private Instant requireEnd(ProviderJws jwt, JsonNode claims) {
    jwt.require(claims.has("exp"), "lacks exp");
    Instant end = jwt.time(claims, "exp").orElseThrow();
    jwt.require(clock.instant().isBefore(end), "has expired");
    jwt.require(
        end.isBefore(clock.instant().plus(LONGEST).plus(ProviderJws.SKEW)),
        "must expire within an hour");
    return end;
  }
}
