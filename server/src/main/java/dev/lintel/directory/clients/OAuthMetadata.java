package dev.lintel.directory.clients;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import java.util.List;
import java.util.Set;

/** How a client authenticates, which grants it uses, where browsers go, and what it may ask for. */
public record OAuthMetadata(
    String tokenEndpointAuthMethod,
    List<String> grantTypes,
    List<String> redirectUris,
    List<String> postLogoutRedirectUris,
    List<String> allowedOrigins,
    String scope,
    List<String> audience) {
  static final OAuthMetadata NONE =
      new OAuthMetadata("none", List.of(), List.of(), List.of(), List.of(), "", List.of());

  static OAuthMetadata read(Fields fields, String clientId) {
    List<String> audience = fields.list("audience", Formats.line(Urls.MAX_LENGTH));
    Set<String> scopes = Formats.words(String.join(" ", fields.list("scope", Scopes::checked)));
    return new OAuthMetadata(
        fields
            .optional("token_endpoint_auth_method", Formats.oneOf(Client.AUTH_METHODS))
            .orElse("client_secret_basic"),
        fields.has("grant_types")
            ? fields.list("grant_types", Formats.oneOf(Client.GRANT_TYPES))
            : List.of(Client.AUTHORIZATION_CODE),
        fields.list("redirect_uris", RedirectUris::checked),
        fields.list("post_logout_redirect_uris", RedirectUris::checked),
        fields.list("allowed_origins", RedirectUris::checkedOrigin),
        fields.has("scope") ? String.join(" ", scopes) : Scopes.OPENID,
        audience.isEmpty() ? List.of(clientId) : audience);
  }
}
