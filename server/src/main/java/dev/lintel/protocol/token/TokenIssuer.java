package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.config.Issuer;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.protocol.claims.ClaimsParameter;
import dev.lintel.protocol.claims.TokenAudience;
import dev.lintel.protocol.signing.Jwts;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2RefreshToken;
import org.springframework.stereotype.Component;

/** Makes the tokens of a response. It stores nothing, so a failure here spends nothing. */
@Component
final class TokenIssuer {
  record Unsigned(Map<String, Object> accessToken, Map<String, Object> idToken) {}

  private final Jwts jwts;
  private final GrantTokens grantTokens;
  private final GrantValidity validity;
  private final Lifetimes lifetimes;
  private final Issuer issuer;
  private final Clock clock;

  TokenIssuer(
      Jwts jwts,
      GrantTokens grantTokens,
      GrantValidity validity,
      Lifetimes lifetimes,
      Issuer issuer,
      Clock clock) {
    this.jwts = jwts;
    this.grantTokens = grantTokens;
    this.validity = validity;
    this.lifetimes = lifetimes;
    this.issuer = issuer;
    this.clock = clock;
  }

  /** When a grant that began at {@code start} and is used now ends, unless it is used again. */
  Instant grantEnd(Client client, Grant grant, Instant start) {
    Instant now = clock.instant();
    Instant end = grant.login().grantEnd(lifetimes.grantEnd(client, start, now), now);
    Instant stated = grant.vouched() == null ? null : grant.vouched().until();
    return stated != null && stated.isBefore(end) ? stated : end;
  }

  IssuedTokens forMachine(
      AuthenticatedClient caller,
      @Nullable UUID tenantId,
      Set<String> scopes,
      Map<String, Object> context) {
    OAuth2AccessToken access =
        accessToken(
            caller.client(),
            TokenAudience.of(caller.client(), issuer, scopes, List.of(), caller.resources()),
            caller.binding(),
            context,
            Instant.MAX);
    return new IssuedTokens(
        caller,
        new IssuedTokens.Issuance(
            caller.client(), access, String.valueOf(context.get("jti")), tenantId, null),
        null,
        Map.of());
  }

  /**
   * Tokens for those of the scopes that the client still has.
   *
   * @param generation the number of the refresh token
   * @param grantEnd no token outlives it
   */
  IssuedTokens forPerson(
      AuthenticatedClient caller,
      GrantState grantState,
      Collection<String> granted,
      int generation,
      Instant grantEnd) {
    Client client = caller.client();
    Grant grant = grantState.grant();
    Set<String> scopes = new LinkedHashSet<>(granted);
    scopes.retainAll(client.scopes());
    Map<String, Object> context = validity.claims(grantState, scopes);

    IssuedTokens.Issuance issuance =
        toPerson(
            client,
            grantState,
            TokenAudience.of(client, issuer, scopes, grant.terms().resources(), caller.resources()),
            caller.binding(),
            ofGrant(context, grant),
            grant.login().tokenEnd(grantEnd, clock.instant().truncatedTo(ChronoUnit.SECONDS)));
    OAuth2RefreshToken refresh =
        client.may(Client.REFRESH_TOKEN) && grant.impersonator() == null
            ? new OAuth2RefreshToken(grantTokens.refreshToken(grant.id(), generation), null)
            : null;
    Map<String, Object> more =
        scopes.contains(Scopes.OPENID)
            ? Map.of("id_token", idToken(client, grant, context, issuance.token()))
            : Map.of();
    return new IssuedTokens(caller, issuance, refresh, more);
  }

  /** With neither a refresh token nor an ID token. */
  IssuedTokens.Issuance accessToken(
      Client client, GrantState grantState, Set<String> scopes, Instant grantEnd) {
    return toPerson(
        client,
        grantState,
        defaultAudience(client, scopes),
        Binding.NONE,
        ofGrant(validity.claims(grantState, scopes), grantState.grant()),
        grantEnd);
  }

  /** Only an access token, for the caller's own audience and with claims of its own. */
  IssuedTokens exchanged(
      AuthenticatedClient caller,
      GrantState grantState,
      Set<String> scopes,
      Map<String, Object> own,
      Instant latestEnd) {
    Map<String, Object> claims = ofGrant(validity.claims(grantState, scopes), grantState.grant());
    claims.putAll(own);
    return new IssuedTokens(
        caller,
        toPerson(
            caller.client(),
            grantState,
            TokenAudience.of(caller.client(), issuer, scopes, List.of(), caller.resources()),
            caller.binding(),
            claims,
            latestEnd),
        null,
        Map.of());
  }

  /** The claims that the tokens would have. */
  Unsigned unsigned(Client client, GrantState grantState, Set<String> scopes) {
    Map<String, Object> context = validity.claims(grantState, scopes);
    Instant now = clock.instant();
    Instant end = now.plus(lifetimes.accessToken(client));
    return new Unsigned(
        accessClaims(
            client,
            defaultAudience(client, scopes),
            ofGrant(context, grantState.grant()),
            now,
            end),
        idClaims(client, grantState.grant(), context, now, end));
  }

  private TokenAudience defaultAudience(Client client, Set<String> scopes) {
    return TokenAudience.of(client, issuer, scopes, List.of(), List.of());
  }

  private IssuedTokens.Issuance toPerson(
      Client client,
      GrantState grantState,
      TokenAudience target,
      Binding binding,
      Map<String, Object> claims,
      Instant latestEnd) {
    return new IssuedTokens.Issuance(
        client,
        accessToken(client, target, binding, claims, latestEnd),
        String.valueOf(claims.get("jti")),
        grantState.tenantContext().tenantId(),
        grantState);
  }

  private OAuth2AccessToken accessToken(
      Client client,
      TokenAudience target,
      Binding binding,
      Map<String, Object> context,
      Instant latestEnd) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Instant end = Collections.min(List.of(now.plus(lifetimes.accessToken(client)), latestEnd));
    if (!end.isAfter(now)) {
      throw Handler.invalidGrant("The grant has just expired.");
    }
    Map<String, Object> claims = accessClaims(client, target, context, now, end);
    if (!binding.isNone()) {
      claims.put("cnf", binding);
    }
    String value = jwts.sign(Jwts.Type.ACCESS_TOKEN, client.accessTokenSignedResponseAlg(), claims);
    return new OAuth2AccessToken(
        binding.jkt() == null
            ? OAuth2AccessToken.TokenType.BEARER
            : OAuth2AccessToken.TokenType.DPOP,
        value,
        now,
        end,
        target.scopes());
  }

  private String idToken(
      Client client, Grant grant, Map<String, Object> context, OAuth2AccessToken access) {
    return jwts.sign(
        Jwts.Type.ID_TOKEN,
        client.idTokenSignedResponseAlg(),
        idClaims(
            client,
            grant,
            context,
            requireNonNull(access.getIssuedAt()),
            requireNonNull(access.getExpiresAt())));
  }

  /** RFC 9068. */
  private Map<String, Object> accessClaims(
      Client client,
      TokenAudience target,
      Map<String, Object> context,
      Instant from,
      Instant until) {
    Map<String, Object> claims = registeredClaims(target.audience(), from, until);
    claims.put("client_id", client.clientId());
    if (!target.scopes().isEmpty()) {
      claims.put("scope", String.join(" ", target.scopes()));
    }
    claims.putAll(context);
    return claims;
  }

  /** OIDC Core 2. What scopes release belongs in UserInfo when there is an access token (5.4). */
  private Map<String, Object> idClaims(
      Client client, Grant grant, Map<String, Object> context, Instant from, Instant until) {
    Map<String, Object> claims = registeredClaims(List.of(client.clientId()), from, until);
    if (grant.terms().nonce() != null) {
      claims.put("nonce", grant.terms().nonce());
    }
    claims.putAll(context);
    claims.putAll(validity.personClaims(client, grant, Set.of(), ClaimsParameter.ID_TOKEN));
    return claims;
  }

  private static Map<String, Object> ofGrant(Map<String, Object> context, Grant grant) {
    Map<String, Object> claims = new LinkedHashMap<>(context);
    claims.put("grant_id", grant.id().toString());
    claims.put("jti", UUID.randomUUID().toString());
    return claims;
  }

  private Map<String, Object> registeredClaims(List<String> audience, Instant from, Instant until) {
    Map<String, Object> claims = new LinkedHashMap<>();
    claims.put("iss", issuer.url());
    claims.put("aud", audience.size() == 1 ? audience.get(0) : audience);
    claims.put("iat", from.getEpochSecond());
    claims.put("exp", until.getEpochSecond());
    return claims;
  }
}
