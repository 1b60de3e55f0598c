package dev.lintel.directory.clients;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Policy;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.keys.Algorithm;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An application, as RFC 7591 describes one. It is stored as one flat JSON object, with the
 * components of its parts beside its own, under the names that the manifest uses.
 */
public record Client(
    String clientId,
    String clientName,
    @Nullable String clientUri,
    String applicationType,
    @JsonUnwrapped OAuthMetadata oauth,
    @JsonUnwrapped Policy policy,
    @JsonUnwrapped SignInRequirements requirements,
    @JsonUnwrapped ClientRights rights,
    @JsonUnwrapped TokenOptions tokens,
    @JsonUnwrapped ClientKeys keys,
    @JsonUnwrapped SecurityRequirements security,
    @JsonUnwrapped AssertionRules assertions,
    @Nullable String backchannelLogoutUri,
    @Nullable String frontchannelLogoutUri,
    boolean selfRegistered) {

  public static final String AUTHORIZATION_CODE = "authorization_code";
  public static final String REFRESH_TOKEN = "refresh_token";
  public static final String CLIENT_CREDENTIALS = "client_credentials";
  public static final String TOKEN_EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";
  public static final String DEVICE_CODE = "urn:ietf:params:oauth:grant-type:device_code";
  public static final String JWT_BEARER = "urn:ietf:params:oauth:grant-type:jwt-bearer";
  public static final List<String> GRANT_TYPES =
      List.of(
          AUTHORIZATION_CODE,
          REFRESH_TOKEN,
          CLIENT_CREDENTIALS,
          TOKEN_EXCHANGE,
          DEVICE_CODE,
          JWT_BEARER);

  public static final String PRIVATE_KEY_JWT = "private_key_jwt";
  public static final String TLS = "tls_client_auth";
  public static final String SELF_SIGNED_TLS = "self_signed_tls_client_auth";
  public static final List<String> AUTH_METHODS =
      List.of(
          "client_secret_basic",
          "client_secret_post",
          PRIVATE_KEY_JWT,
          TLS,
          SELF_SIGNED_TLS,
          "none");

  /** An id that starts with this may be the address of the client's metadata document. */
  public static final String HTTPS = "https://";

  /** No registered client can have this id, since it has a space. */
  public static final String ACCOUNT_PAGES = "account pages";

  /** Stands for Lintel's own account pages during a sign-in. It can never get a token. */
  public static Client accountPages(String address) {
    return new Client(
        ACCOUNT_PAGES,
        "",
        address,
        "web",
        OAuthMetadata.NONE,
        Policy.OPEN,
        SignInRequirements.DEFAULT,
        ClientRights.NONE,
        TokenOptions.DEFAULT,
        ClientKeys.NONE,
        SecurityRequirements.NONE,
        AssertionRules.NONE,
        null,
        null,
        false);
  }

  public String tokenEndpointAuthMethod() {
    return oauth.tokenEndpointAuthMethod();
  }

  public List<String> grantTypes() {
    return oauth.grantTypes();
  }

  public List<String> redirectUris() {
    return oauth.redirectUris();
  }

  public List<String> postLogoutRedirectUris() {
    return oauth.postLogoutRedirectUris();
  }

  public List<String> audience() {
    return oauth.audience();
  }

  /** A resource as the audience spells it, or else as it is. Libraries add a slash to a host. */
  public String asInAudience(String resource) {
    return audience().contains(resource)
        ? resource
        : audience().stream()
            .filter(api -> Urls.standsFor(resource, api))
            .findFirst()
            .orElse(resource);
  }

  public boolean requireConsent() {
    return requirements.requireConsent();
  }

  public boolean requirePkce() {
    return requirements.requirePkce();
  }

  public boolean tenantRequired() {
    return requirements.tenantRequired();
  }

  public boolean requireActivation() {
    return requirements.requireActivation();
  }

  public @Nullable String tenant() {
    return rights.tenant();
  }

  public List<String> roles() {
    return rights.roles();
  }

  public @Nullable String platformRole() {
    return rights.platformRole();
  }

  public boolean introspectAny() {
    return rights.introspectAny();
  }

  public Algorithm accessTokenSignedResponseAlg() {
    return tokens.accessTokenSignedResponseAlg();
  }

  public Algorithm idTokenSignedResponseAlg() {
    return tokens.idTokenSignedResponseAlg();
  }

  public boolean isPublic() {
    return tokenEndpointAuthMethod().equals("none");
  }

  public boolean hasSecret() {
    return tokenEndpointAuthMethod().startsWith("client_secret");
  }

  /** Anyone may have registered it, so no browser is sent there unasked (RFC 9700 4.11.2). */
  public boolean isUnvetted() {
    return selfRegistered && requireConsent();
  }

  /** The host that publishes its metadata document, or null if it is not known by one. */
  public @Nullable String documentHost() {
    return isUnvetted() && clientId.startsWith(HTTPS) ? clientId.split("/", -1)[2] : null;
  }

  /** The same client with only these scopes and this audience. */
  public Client limitedTo(List<String> scopes, String audience) {
    return new Client(
        clientId,
        clientName,
        clientUri,
        applicationType,
        new OAuthMetadata(
            tokenEndpointAuthMethod(),
            grantTypes(),
            redirectUris(),
            postLogoutRedirectUris(),
            oauth.allowedOrigins(),
            String.join(" ", scopes),
            List.of(audience)),
        policy,
        requirements,
        rights,
        tokens,
        keys,
        security,
        assertions,
        backchannelLogoutUri,
        frontchannelLogoutUri,
        selfRegistered);
  }

  public boolean may(String grantType) {
    return grantTypes().contains(grantType);
  }

  public Set<String> scopes() {
    return Formats.words(oauth.scope());
  }

  public boolean acceptsRedirect(String uri) {
    return RedirectUris.match(redirectUris(), uri, isPublic());
  }

  public boolean acceptsLogoutRedirect(String uri) {
    return RedirectUris.match(postLogoutRedirectUris(), uri, isPublic());
  }

  /** Whether the redirect leaves the browser for an installed app. */
  public boolean opensApp(String redirectUri) {
    return applicationType.equals("native") || !Urls.isWeb(URI.create(redirectUri));
  }

  /** Where a person can start afresh, if the client is a web site. */
  public Optional<String> startAddress(String redirectUri) {
    URI uri = URI.create(redirectUri);
    if (isUnvetted()) {
      return Optional.empty();
    } else if (clientUri != null || opensApp(redirectUri)) {
      return Optional.ofNullable(clientUri);
    }
    return Optional.of(Urls.origin(uri) + "/");
  }

  /** The same where no request names a redirect address. */
  public Optional<String> startAddress() {
    return redirectUris().stream().flatMap(uri -> startAddress(uri).stream()).findFirst();
  }

  /** Where its pages may call from. */
  Set<String> origins() {
    Set<String> origins = new TreeSet<>();
    Stream.concat(
            redirectUris().stream().filter(uri -> Urls.isWeb(URI.create(uri))),
            oauth.allowedOrigins().stream())
        .map(uri -> RedirectUris.withoutLoopbackPort(Urls.origin(URI.create(uri))))
        .forEach(origins::add);
    return origins;
  }
}
