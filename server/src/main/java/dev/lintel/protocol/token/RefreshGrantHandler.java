package dev.lintel.protocol.token;

import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.Gate;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.directory.clients.Client;
import dev.lintel.protocol.claims.TokenSubjects;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2RefreshTokenAuthenticationToken;
import org.springframework.stereotype.Component;

/** Redeems a refresh token (RFC 6749 6, RFC 9700 4.14), perhaps into another tenant or profile. */
@Component
public final class RefreshGrantHandler extends Handler<OAuth2RefreshTokenAuthenticationToken> {
  private static final String NOT_LIVE =
      "The refresh_token is unknown, expired, revoked or another client's.";

  private final GrantTokenCodec grantTokens;
  private final Grants grants;
  private final Sessions sessions;
  private final Gate gate;
  private final GrantValidity validity;
  private final TokenIssuer tokenIssuer;

  private final Clock clock;
  private final Duration grace;
  private final SignInHooks hooks;
  private final TokenSubjects subjects;

  RefreshGrantHandler(
      GrantTokenCodec grantTokens,
      Grants grants,
      Sessions sessions,
      Gate gate,
      GrantValidity validity,
      TokenIssuer tokenIssuer,
      Clock clock,
      Settings settings,
      SignInHooks hooks,
      TokenSubjects subjects) {
    super(OAuth2RefreshTokenAuthenticationToken.class);
    this.grantTokens = grantTokens;
    this.grants = grants;
    this.sessions = sessions;
    this.gate = gate;
    this.validity = validity;
    this.tokenIssuer = tokenIssuer;

    this.clock = clock;
    this.grace = settings.get(Setting.REFRESH_TOKEN_GRACE);
    this.hooks = hooks;
    this.subjects = subjects;
  }

  @Override
  protected Authentication handle(OAuth2RefreshTokenAuthenticationToken request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client = caller.clientFor(Client.REFRESH_TOKEN);
    GrantTokenCodec.Ticket ticket =
        grantTokens
            .readRefreshToken(request.getRefreshToken())
            .orElseThrow(() -> invalidGrant(NOT_LIVE));
    GrantState grantState = find(ticket, caller);
    if (ticket.generation() == grantState.grant().generation()) {
      Optional<Authentication> tokens = redeem(request, client, grantState);
      if (tokens.isPresent()) {
        return tokens.get();
      }
      // Another request with the same token was quicker, which makes this one a repeat.
      grantState = find(ticket, caller);
    }
    Grant grant = grantState.grant();
    if (ticket.generation() == grant.generation() - 1
        && clock.instant().isBefore(grant.rotatedAt().plus(grace))
        && isHolder(caller, grant)) {
      return repeat(request, client, grantState);
    }
    grants.revoke(grant.id(), client.clientId(), "refresh_token_reused");
    throw invalidGrant("The refresh_token was already used, so its grant has now ended.");
  }

  /**
   * Whoever lacks the key cannot use a bound token, nor end its grant. One from before the binding
   * can still be reused, and end it.
   */
  private GrantState find(GrantTokenCodec.Ticket ticket, AuthenticatedClient caller) {
    GrantState grantState =
        grants
            .find(ticket.grantId(), subjects.personParts(caller.client()))
            .filter(found -> found.grant().clientId().equals(caller.client().clientId()))
            .orElseThrow(() -> invalidGrant(NOT_LIVE));
    if (ticket.generation() >= grantState.grant().boundFrom()
        && !isHolder(caller, grantState.grant())) {
      throw invalidGrant("The refresh_token is bound to a key or certificate that was not shown.");
    }
    return grantState;
  }

  /** A client that authenticates may change its key (RFC 9449 5), but not go without. */
  private static boolean isHolder(AuthenticatedClient caller, Grant grant) {
    Binding bound = grant.codeParameters().binding();
    return caller.client().isPublic()
        ? bound.isMetBy(caller.binding())
        : bound.jkt() == null || caller.binding().jkt() != null;
  }

  /**
   * The write that spends the token comes last, so that any failure leaves it usable. A FAPI
   * client's token is not spent: only its client can use it (FAPI 2.0, 5.3.2.1).
   */
  private Optional<Authentication> redeem(
      OAuth2RefreshTokenAuthenticationToken request, Client client, GrantState current) {
    Grant grant = current.grant();
    Instant end = tokenIssuer.grantEnd(client, grant, grant.createdAt());
    if (!end.isAfter(clock.instant())) {
      throw invalidGrant(NOT_LIVE);
    }
    GrantState asked = wanted(request, client, current);
    boolean switches = !asked.tenantContext().equals(current.tenantContext());
    GrantState wanted = switches ? hooks.passSwitch(asked) : asked;
    boolean rotates = !client.security().isFapi();
    Authentication tokens = tokens(request, wanted, grant.generation() + (rotates ? 1 : 0), end);
    if (current.sessionEnd() != null) {
      sessions.keepAlive(grant.login(), current.sessionEnd());
    }
    boolean written =
        rotates
            ? grants.advance(
                wanted.grant(),
                wanted.tenantContext(),
                end,
                AuthenticatedClient.of(request).binding())
            : grants.prolong(wanted.grant(), switches, end);
    return written ? Optional.of(tokens) : Optional.empty();
  }

  /** The answer was lost, or two tabs asked at once: both get the same successor. */
  private Authentication repeat(
      OAuth2RefreshTokenAuthenticationToken request, Client client, GrantState current) {
    Grant grant = current.grant();
    if (!wanted(request, client, current).tenantContext().equals(grant.tenantContext())) {
      throw invalidGrant("The refresh_token was just used for another tenant or profile.");
    }
    return tokens(request, current, grant.generation(), grant.endsAt());
  }

  private Authentication tokens(
      OAuth2RefreshTokenAuthenticationToken request,
      GrantState grantState,
      int generation,
      Instant end) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    // Many libraries repeat the scope of their sign-in, with the values that were dropped there.
    Grant grant = grantState.grant();
    Set<String> asked =
        RequestedScopes.heldBy(tokenIssuer.clientIn(caller, grant), request.getScopes());
    // To drop them all would turn the request into one for the whole grant.
    if (!Collections.disjoint(asked, grant.scopes())) {
      asked.removeIf(grant::hasDropped);
    }
    Set<String> scopes = RequestedScopes.within(grant.scopes(), asked);
    return tokenIssuer.forPerson(caller, grantState, scopes, generation, end);
  }

  /** The grant in the tenant and profile that the request asks for, if the person may act there. */
  private GrantState wanted(
      OAuth2RefreshTokenAuthenticationToken request, Client client, GrantState current) {
    String tenant = parameter(request, "tenant");
    String profile = parameter(request, "profile");
    GrantState wanted = current;
    if ((tenant != null && !tenant.equals(current.tenant()))
        || (profile != null && !profile.equals(current.tenantContext().profile()))) {
      if (current.grant().delegated()) {
        throw invalidGrant("Tokens from an exchange or an assertion cannot switch.");
      } else if (client.requireConsent() || client.tenant() != null) {
        throw invalidGrant("A client that needs consent or has its own tenant cannot switch.");
      }
      wanted =
          gate.switchContext(client, current, tenant, profile)
              .flatMap(tenantContext -> grants.find(current.grant().id(), tenantContext, null))
              .orElseThrow(
                  () ->
                      invalidGrant(
                          "The person cannot act in that tenant and profile, or has several"
                              + " profiles there and none was named."));
    }
    if (!validity.isStillValid(client, wanted)) {
      throw invalidGrant("The person no longer has this access.");
    }
    return wanted;
  }

  private static @Nullable String parameter(
      OAuth2RefreshTokenAuthenticationToken request, String name) {
    return request.getAdditionalParameters().get(name) instanceof String value && !value.isEmpty()
        ? value
        : null;
  }
}
