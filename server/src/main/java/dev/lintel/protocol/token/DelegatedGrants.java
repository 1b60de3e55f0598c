package dev.lintel.protocol.token;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/** Token exchange and the JWT bearer grant, which need no person at a browser. */
@Component
public final class DelegatedGrants extends Handler<GrantRequest> {
  static final String TOKEN_TYPES = "urn:ietf:params:oauth:token-type:";

  private final IdTokenExchange idTokens;
  private final AccessTokenExchange accessTokens;
  private final AssertionGrant assertions;

  DelegatedGrants(
      IdTokenExchange idTokens, AccessTokenExchange accessTokens, AssertionGrant assertions) {
    super(GrantRequest.class);
    this.idTokens = idTokens;
    this.accessTokens = accessTokens;
    this.assertions = assertions;
  }

  @Override
  protected Authentication handle(GrantRequest request) {
    AuthenticatedClient caller = AuthenticatedClient.of(request);
    String grantType = request.getGrantType().getValue();
    caller.clientFor(grantType);
    if (grantType.equals(Client.JWT_BEARER)) {
      return assertions.redeem(caller, request);
    }
    String wanted = request.get("requested_token_type");
    if (wanted != null && !isAccessToken(wanted)) {
      throw Problem.invalidRequest(
          "The requested_token_type can only be "
              + TOKEN_TYPES
              + "access_token, and not "
              + Parameters.quoted(wanted)
              + ".");
    }
    String type = request.required("subject_token_type");
    if (!isAccessToken(type) && !type.equals(TOKEN_TYPES + "id_token")) {
      throw Problem.invalidRequest(
          "The subject_token_type must be "
              + TOKEN_TYPES
              + "access_token or "
              + TOKEN_TYPES
              + "id_token, and not "
              + Parameters.quoted(type)
              + ".");
    }
    return (isAccessToken(type)
            ? accessTokens.exchange(caller, request)
            : idTokens.exchange(caller, request))
        .with("issued_token_type", TOKEN_TYPES + "access_token");
  }

  static boolean isAccessToken(@Nullable String type) {
    return (TOKEN_TYPES + "access_token").equals(type) || (TOKEN_TYPES + "jwt").equals(type);
  }
}
