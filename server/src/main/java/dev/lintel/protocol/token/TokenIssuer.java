package dev.lintel.protocol.token;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.config.Issuer;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.protocol.claims.TokenAudience;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.claims.TokenSubject;
import dev.lintel.protocol.claims.TokenSubjects;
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

/** Signs the tokens of a response. It stores nothing, so a failure here spends nothing. */
@Component
final class TokenIssuer {

  private final Jwts jwts;
  private final GrantTokenCodec grantTokens;
  private final TokenClaims tokenClaims;
  private final Lifetimes lifetimes;
  private final Issuer issuer;
  private final Clock clock;
  private final ApiAccess apis;
  private final TokenSubjects subjects;

  TokenIssuer(
      Jwts jwts,
      GrantTokenCodec grantTokens,
      TokenClaims tokenClaims,
      Lifetimes lifetimes,
      Issuer issuer,
      Clock clock,
      ApiAccess apis,
      TokenSubjects subjects) {
    this.apis = apis;
    this.jwts = jwts;
    this.grantTokens = grantTokens;
    this.tokenClaims = tokenClaims;
    this.lifetimes = lifetimes;
    this.issuer = issuer;
    this.clock = clock;
    this.subjects = subjects;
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
      TokenSubject subject,
      String tokenId) {
    OAuth2AccessToken access =
        accessToken(
            subject,
            audience(subject.client(), scopes, List.of(), caller.resources()),
            caller.binding(),
            Map.of("jti", tokenId),
            Instant.MAX);
    return new IssuedTokens(
        caller,
        new IssuedTokens.Issuance(caller.client(), access, tokenId, tenantId, null),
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
    Grant grant = grantState.grant();
    Client client = clientIn(caller, grant);
    Set<String> scopes = new LinkedHashSet<>(granted);
    scopes.retainAll(client.scopes());
    TokenSubject subject = subjects.ofPerson(client, grantState, scopes);
    IssuedTokens.Issuance issuance =
        toPerson(
            subject,
            grantState,
            audience(client, scopes, grant.codeParameters().resources(), caller.resources()),
            caller.binding(),
            TokenClaims.ids(grant),
            grant.login().tokenEnd(grantEnd, clock.instant().truncatedTo(ChronoUnit.SECONDS)));
    OAuth2RefreshToken refresh =
        client.may(Client.REFRESH_TOKEN) && grant.impersonator() == null
            ? new OAuth2RefreshToken(grantTokens.refreshToken(grant.id(), generation), null)
            : null;
    Map<String, Object> more =
        scopes.contains(Scopes.OPENID)
            ? Map.of("id_token", idToken(subject, issuance.token()))
            : Map.of();
    return new IssuedTokens(caller, issuance, refresh, more);
  }

  /** The caller, with the scopes and the audience that it has towards the grant's API. */
  Client clientIn(AuthenticatedClient caller, Grant grant) {
    return apis.towards(caller.client(), grant.codeParameters().resources());
  }

  /** With neither a refresh token nor an ID token. */
  IssuedTokens.Issuance accessToken(
      Client client, GrantState grantState, Set<String> scopes, Instant grantEnd) {
    return toPerson(
        subjects.ofPerson(client, grantState, scopes),
        grantState,
        audience(client, scopes, List.of(), List.of()),
        Binding.NONE,
        TokenClaims.ids(grantState.grant()),
        grantEnd);
  }

  /** Only an access token, for the caller's own audience and with claims of its own. */
  IssuedTokens exchanged(
      AuthenticatedClient caller,
      GrantState grantState,
      Set<String> scopes,
      Map<String, Object> own,
      Instant latestEnd) {
    Map<String, Object> claims = new LinkedHashMap<>(TokenClaims.ids(grantState.grant()));
    claims.putAll(own);
    return new IssuedTokens(
        caller,
        toPerson(
            subjects.ofPerson(caller.client(), grantState, scopes),
            grantState,
            audience(caller.client(), scopes, List.of(), caller.resources()),
            caller.binding(),
            claims,
            latestEnd),
        null,
        Map.of());
  }

  /** The claims that an access token would have if it were issued now. */
  Map<String, Object> unsignedAccessToken(
      TokenSubject subject, Set<String> scopes, Map<String, Object> ids) {
    Instant now = clock.instant();
    return tokenClaims.accessToken(
        subject,
        audience(subject.client(), scopes, List.of(), List.of()),
        Binding.NONE,
        ids,
        now,
        now.plus(lifetimes.accessToken(subject.client())));
  }

  Map<String, Object> unsignedIdToken(TokenSubject subject) {
    Instant now = clock.instant();
    return tokenClaims.idToken(subject, now, now.plus(lifetimes.accessToken(subject.client())));
  }

  private TokenAudience audience(
      Client client, Set<String> scopes, List<String> granted, List<String> asked) {
    return TokenAudience.of(client, issuer, scopes, granted, apis.asEntered(client, asked))
        .withoutOtherScopes(apis);
  }

  private IssuedTokens.Issuance toPerson(
      TokenSubject subject,
      GrantState grantState,
      TokenAudience audience,
      Binding binding,
      Map<String, Object> ids,
      Instant latestEnd) {
    return new IssuedTokens.Issuance(
        subject.client(),
        accessToken(subject, audience, binding, ids, latestEnd),
        String.valueOf(ids.get("jti")),
        grantState.tenantContext().tenantId(),
        grantState);
  }

  private OAuth2AccessToken accessToken(
      TokenSubject subject,
      TokenAudience audience,
      Binding binding,
      Map<String, Object> ids,
      Instant latestEnd) {
    Client client = subject.client();
    Instant now = clock.instant().truncatedTo(ChronoUnit.SECONDS);
    Instant end = Collections.min(List.of(now.plus(lifetimes.accessToken(client)), latestEnd));
    if (!end.isAfter(now)) {
      throw Handler.invalidGrant("The grant has just expired.");
    }
    Map<String, Object> claims = tokenClaims.accessToken(subject, audience, binding, ids, now, end);
    String value = jwts.signAccessToken(client.tokens(), claims);
    return new OAuth2AccessToken(
        binding.jkt() == null
            ? OAuth2AccessToken.TokenType.BEARER
            : OAuth2AccessToken.TokenType.DPOP,
        value,
        now,
        end,
        audience.scopes());
  }

  private String idToken(TokenSubject subject, OAuth2AccessToken access) {
    return jwts.sign(
        Jwts.Type.ID_TOKEN,
        subject.client().idTokenSignedResponseAlg(),
        tokenClaims.idToken(
            subject, requireNonNull(access.getIssuedAt()), requireNonNull(access.getExpiresAt())));
  }
}
