package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeAuthenticationToken;
import org.springframework.stereotype.Component;

/** Redeems an authorization code (RFC 6749 4.1.3). */
@Component
public final class CodeGrantHandler extends Handler<OAuth2AuthorizationCodeAuthenticationToken> {
  /** The longest life of a FAPI client's code, whatever the setting says (FAPI 2.0, 5.3.2.1). */
  private static final Duration FAPI_LIFETIME = Duration.ofSeconds(60);

  private final GrantTokenCodec grantTokens;
  private final Grants grants;
  private final GrantValidity validity;
  private final FirstTokens firstTokens;
  private final Clock clock;

  CodeGrantHandler(
      GrantTokenCodec grantTokens,
      Grants grants,
      GrantValidity validity,
      FirstTokens firstTokens,
      Clock clock) {
    super(OAuth2AuthorizationCodeAuthenticationToken.class);
    this.grantTokens = grantTokens;
    this.grants = grants;
    this.validity = validity;
    this.firstTokens = firstTokens;
    this.clock = clock;
  }

  @Override
  protected Authentication handle(OAuth2AuthorizationCodeAuthenticationToken request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    Client client = caller.clientFor(Client.AUTHORIZATION_CODE);
    GrantState grantState =
        grantTokens
            .readCode(request.getCode())
            .flatMap(grants::find)
            .filter(found -> found.grant().clientId().equals(client.clientId()))
            .orElseThrow(() -> invalidGrant("The code is unknown, expired or another client's."));
    Grant grant = grantState.grant();
    // Before the check for replay: someone who has only seen a code must not be able to end the
    // grant.
    checkRedirect(grant.codeParameters(), request.getRedirectUri(), client);
    checkVerifier(grant.codeParameters(), request);
    if (grant.boundFrom() == 0 && !grant.codeParameters().binding().isMetBy(caller.binding())) {
      throw invalidGrant("The code is bound to another DPoP key than the one that was shown.");
    }
    if (grant.generation() == 0) {
      if (client.security().isFapi()
          && !clock.instant().isBefore(grant.createdAt().plus(FAPI_LIFETIME))) {
        throw invalidGrant("The code has expired.");
      }
      if (!validity.isStillValid(client, grantState)) {
        throw invalidGrant("The person no longer has this access.");
      }

      Optional<IssuedTokens> tokens = firstTokens.issue(caller, grantState);
      if (tokens.isPresent()) {
        return tokens.get();
      }
    }
    grants.revoke(grant.id(), client.clientId(), "code_reused"); // RFC 6749 4.1.2
    throw invalidGrant("The code was already used, so the tokens that it gave are now revoked.");
  }

  /** OAuth 2.1 leaves it out, because PKCE does its work. FAPI 2.0 builds on RFC 6749. */
  private static void checkRedirect(
      Grant.CodeParameters expected, @Nullable String sent, Client client) {
    if (expected.redirectUri() == null) {
      return;
    }
    boolean optional = expected.challenge() != null && !client.security().isFapi();
    if (sent == null) {
      if (!optional) {
        throw invalidGrant(
            "The parameter redirect_uri is missing. Send the one of the authorization request.");
      }
    } else if (!(optional
        ? Urls.standsFor(sent, expected.redirectUri())
        : sent.equals(expected.redirectUri()))) {
      throw invalidGrant(
          "The redirect_uri "
              + Parameters.quoted(sent)
              + " is not the one in the authorization request.");
    }
  }

  private static void checkVerifier(
      Grant.CodeParameters expected, OAuth2AuthorizationCodeAuthenticationToken request) {
    String verifier = (String) request.getAdditionalParameters().getOrDefault("code_verifier", "");
    if (expected.challenge() == null) {
      if (!verifier.isEmpty()) { // RFC 9700 2.1.1: someone may have stripped the challenge
        throw invalidGrant("There is a code_verifier, but there was no code_challenge.");
      }
    } else if (verifier.isEmpty()) {
      throw invalidGrant("The parameter code_verifier is missing.");
    } else if (!Pkce.isVerifier(verifier)) {
      throw invalidGrant(
          "The code_verifier must be 43 to 128 letters, digits or any of -._~ (RFC 7636).");
    } else if (!Pkce.proves(verifier, expected.challenge())) {
      throw invalidGrant("The code_verifier does not match the code_challenge.");
    }
  }
}
