package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.config.Issuer;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.protocol.claims.TokenAudience;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.signing.Jwts;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.core.OAuth2AccessToken;
import org.springframework.security.oauth2.core.OAuth2RefreshToken;
import org.springframework.stereotype.Component;

/** Signs the tokens of a response. It stores nothing, so a failure here spends nothing. */
@Component
final class TokenIssuer {
  record Unsigned(Map<String, Object> accessToken, Map<String, Object> idToken) {}

  private final Jwts jwts;
  private final GrantTokenCodec grantTokens;
  private final TokenClaims tokenClaims;
  private final Lifetimes lifetimes;
  private final Issuer issuer;
  private final Clock clock;

  TokenIssuer(
      Jwts jwts,
      GrantTokenCodec grantTokens,
      TokenClaims tokenClaims,
      Lifetimes lifetimes,
      Issuer issuer,
      Clock clock) {
    this.jwts = jwts;
    this.grantTokens = grantTokens;
    this.tokenClaims = tokenClaims;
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
      Map<String, Object> subject) {
    OAuth2AccessToken access =
        accessToken(
            caller.client(),
            TokenAudience.of(caller.client(), issuer, scopes, List.of(), caller.resources()),
            caller.binding(),
            subject,
            Instant.MAX);
    return new IssuedTokens(
        caller,
        new IssuedTokens.Issuance(
            caller.client(), access, String.valueOf(subject.get("jti")), tenantId, null),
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
    Map<String, Object> subject = tokenClaims.ofPerson(grantState, scopes);

    IssuedTokens.Issuance issuance =
        toPerson(
            client,
            grantState,
            TokenAudience.of(
                client, issuer, scopes, grant.codeParameters().resources(), caller.resources()),
            caller.binding(),
            TokenClaims.withIds(subject, grant),
            grant.login().tokenEnd(grantEnd, clock.instant().truncatedTo(ChronoUnit.SECONDS)));
    OAuth2RefreshToken refresh =
        client.may(Client.REFRESH_TOKEN) && grant.impersonator() == null
            ? new OAuth2RefreshToken(grantTokens.refreshToken(grant.id(), generation), null)
            : null;
    Map<String, Object> more =
        scopes.contains(Scopes.OPENID)
            ? Map.of("id_token", idToken(client, grant, subject, issuance.token()))
            : Map.of();
    return new IssuedTokens(caller, issuance, refresh, more);
  }

  /** With neither a refresh token nor an ID token. */
  IssuedTokens.Issuance accessToken(
      Client client, GrantState grantState, Set<String> scopes, Instant grantEnd) {
    return toPerson(
        client,
        grantState,
        TokenAudience.byDefault(client, issuer, scopes),
        Binding.NONE,
        TokenClaims.withIds(tokenClaims.ofPerson(grantState, scopes), grantState.grant()),
        grantEnd);
  }

  /** Only an access token, for the caller's own audience and with claims of its own. */
  IssuedTokens exchanged(
      AuthenticatedClient caller,
      GrantState grantState,
      Set<String> scopes,
      Map<String, Object> own,
      Instant latestEnd) {
    Map<String, Object> claims =
        TokenClaims.withIds(tokenClaims.ofPerson(grantState, scopes), grantState.grant());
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

  /** The claims that the tokens would have if they were issued now. */
  Unsigned unsigned(Client client, Grant grant, Map<String, Object> subject, Set<String> scopes) {
    Instant now = clock.instant();
    Instant end = now.plus(lifetimes.accessToken(client));
    TokenAudience audience = TokenAudience.byDefault(client, issuer, scopes);
    return new Unsigned(
        tokenClaims.accessToken(
            client, audience, Binding.NONE, TokenClaims.withIds(subject, grant), now, end),
        tokenClaims.idToken(client, grant, subject, now, end));
  }

  private IssuedTokens.Issuance toPerson(
      Client client,
      GrantState grantState,
      TokenAudience audience,
      Binding binding,
      Map<String, Object> claims,
      Instant latestEnd) {
    return new IssuedTokens.Issuance(
        client,
        accessToken(client, audience, binding, claims, latestEnd),
        String.valueOf(claims.get("jti")),
        grantState.tenantContext().tenantId(),
        grantState);
  }

  private OAuth2AccessToken accessToken(
      Client client,
      TokenAudience audience,
      Binding binding,
      Map<String, Object> subject,
      Instant latestEnd) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Instant end = Collections.min(List.of(now.plus(lifetimes.accessToken(client)), latestEnd));
    if (!end.isAfter(now)) {
      throw Handler.invalidGrant("The grant has just expired.");
    }
    Map<String, Object> claims =
        tokenClaims.accessToken(client, audience, binding, subject, now, end);
    String value = jwts.sign(Jwts.Type.ACCESS_TOKEN, client.accessTokenSignedResponseAlg(), claims);
    return new OAuth2AccessToken(
        binding.jkt() == null
            ? OAuth2AccessToken.TokenType.BEARER
            : OAuth2AccessToken.TokenType.DPOP,
        value,
        now,
        end,
        audience.scopes());
  }

  private String idToken(
      Client client, Grant grant, Map<String, Object> subject, OAuth2AccessToken access) {
    return jwts.sign(
        Jwts.Type.ID_TOKEN,
        client.idTokenSignedResponseAlg(),
        tokenClaims.idToken(
            client,
            grant,
            subject,
            requireNonNull(access.getIssuedAt()),
            requireNonNull(access.getExpiresAt())));
  }
}
