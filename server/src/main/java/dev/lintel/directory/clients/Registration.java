package dev.lintel.directory.clients;

import dev.lintel.base.api.Policy;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Secret;
import dev.lintel.base.input.Urls;
import dev.lintel.keys.Algorithm;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A client as an operator describes it. This is its one validation, wherever it comes from.
 *
 * @param status null to leave it as it is
 */
public record Registration(Client client, @Nullable Secret secret, @Nullable String status) {
  private static final Function<String, String> CLIENT_ID =
      Formats.matching("[!-~]{1,200}", "must be 1 to 200 ASCII characters without spaces");
  private static final Function<String, String> SECRET =
      Formats.matching("[ -~]{32,512}", "must be 32 to 512 ASCII characters");

  static final Function<String, String> STATUS = Formats.oneOf(List.of("active", "disabled"));

  public static Registration read(Fields fields) {
    Registration registration = readWithOptionalSecret(fields);
    if (registration.client().hasSecret() && !fields.has("client_secret")) {
      fields.reject(
          "client_secret",
          "is missing; an app that cannot keep one says \"token_endpoint_auth_method: none\"");
    }
    return registration;
  }

  /** For the API, which makes a secret or keeps the one that there is. */
  public static Registration readWithOptionalSecret(Fields fields) {
    Client client = readClient(fields);
    Optional<String> secret = fields.optional("client_secret", SECRET);
    fields.list("response_types", Formats.oneOf(List.of("code")));
    if (client.isPublic()) {
      checkPublic(client, fields);
    } else if (!client.hasSecret() && fields.has("client_secret")) {
      fields.reject("client_secret", "is not allowed with " + client.tokenEndpointAuthMethod());
    }
    // The sid is always sent.
    fields.flag("backchannel_logout_session_required", true);
    fields.flag("frontchannel_logout_session_required", true);
    checkFrontChannel(client, fields);
    checkSigning(client, fields);
    if (client.security().isFapi()) {
      SecurityRequirements.checkFapi(client, fields);
    }
    checkGrants(client, fields);
    return new Registration(
        client,
        secret.map(Secret::new).orElse(null),
        fields.optional("status", STATUS).orElse(null));
  }

  private static Client readClient(Fields fields) {
    String id = fields.required("client_id", CLIENT_ID);
    OAuthMetadata oauth = OAuthMetadata.read(fields, id);
    String method = oauth.tokenEndpointAuthMethod();
    SecurityRequirements security = SecurityRequirements.read(fields, method);

    return new Client(
        id,
        fields.optional("client_name", Formats.NAME).orElse(id),
        fields.optional("client_uri", Registration::webAddress).orElse(null),
        fields.optional("application_type", Formats.oneOf(List.of("web", "native"))).orElse("web"),
        oauth,
        Policy.read(fields),
        SignInRequirements.read(fields),
        ClientRights.read(fields),
        TokenOptions.read(
            fields,
            security.isFapi() ? Algorithm.PS256 : Algorithm.RS256,
            id,
            Formats.words(oauth.scope())),
        ClientKeys.read(fields, method),
        security,
        AssertionRules.read(fields),
        fields.optional("backchannel_logout_uri", Registration::webAddress).orElse(null),
        fields.optional("frontchannel_logout_uri", Registration::webAddress).orElse(null),
        fields.flag("self_registered", false));
  }

  private static String webAddress(String text) {
    return Urls.parseWeb(text.strip()).toString();
  }

  /** Anyone can pose as a public client, so it may hold nothing of its own. */
  private static void checkPublic(Client client, Fields fields) {
    String reason = " for a public client (token_endpoint_auth_method: none)";
    for (String key : List.of("client_secret", "platform_role")) {
      if (fields.has(key)) {
        fields.reject(key, "is not allowed" + reason);
      }
    }
    for (String grant : List.of(Client.CLIENT_CREDENTIALS, Client.JWT_BEARER)) {
      if (client.may(grant)) {
        fields.reject("grant_types", "cannot have " + grant + reason);
      }
    }
    if (client.introspectAny()) {
      fields.reject("introspect_any", "is not allowed" + reason);
    }
    if (!client.requirePkce()) {
      fields.reject("require_pkce", "cannot be false" + reason);
    }
  }

  private static void checkGrants(Client client, Fields fields) {
    if (!client.roles().isEmpty() && !client.may(Client.CLIENT_CREDENTIALS)) {
      fields.reject(
          "roles", "needs the client_credentials grant: a person's token has the person's roles");
    }
    if (client.may(Client.AUTHORIZATION_CODE)
        && fields.list("redirect_uris", uri -> uri).isEmpty()) {
      fields.reject("redirect_uris", "is needed for the authorization_code grant");
    }
    if (client.may(Client.REFRESH_TOKEN)
        && Stream.of(
                Client.AUTHORIZATION_CODE,
                Client.DEVICE_CODE,
                Client.TOKEN_EXCHANGE,
                Client.JWT_BEARER)
            .noneMatch(client::may)) {
      fields.reject(
          "grant_types",
          "has refresh_token, which needs authorization_code or another grant for people");
    }
  }

  /** Front-Channel Logout 1.0, 2. */
  private static void checkFrontChannel(Client client, Fields fields) {
    String uri = client.frontchannelLogoutUri();
    if (uri != null && !RedirectUris.shareOrigin(client.redirectUris(), uri)) {
      fields.reject(
          "frontchannel_logout_uri",
          "must have the scheme, host and port of one of the redirect_uris");
    }
  }

  private static void checkSigning(Client client, Fields fields) {
    boolean signs = fields.has("jwks") || fields.has("jwks_uri");
    if (client.security().requireSignedRequestObject() && !signs) {
      fields.reject("require_signed_request_object", "needs jwks or jwks_uri");
    }
    if (client.may(Client.JWT_BEARER) && !signs) {
      fields.reject("grant_types", "has jwt-bearer, which needs jwks or jwks_uri");
    }
    if (!client.assertions().assertionTenants().isEmpty()
        && client.assertions().assertionRoles().isEmpty()) {
      fields.reject(
          "assertion_roles", "is needed with assertion_tenants, since every member has a role");
    }
  }
}
