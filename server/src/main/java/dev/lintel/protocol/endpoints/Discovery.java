package dev.lintel.protocol.endpoints;

import com.nimbusds.jose.JWSAlgorithm;
import dev.lintel.authn.flow.CodeVerifications;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.keys.Algorithm;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.clientproofs.ClientCertificates;
import dev.lintel.protocol.clientproofs.ClientJwts;
import dev.lintel.protocol.clientproofs.MutualTls;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.security.oauth2.server.authorization.context.AuthorizationServerContext;
import org.springframework.security.oauth2.server.authorization.context.AuthorizationServerContextHolder;
import org.springframework.security.oauth2.server.authorization.oidc.web.OidcProviderConfigurationEndpointFilter;
import org.springframework.security.oauth2.server.authorization.settings.AuthorizationServerSettings;
import org.springframework.security.oauth2.server.authorization.web.OAuth2AuthorizationServerMetadataEndpointFilter;
import org.springframework.stereotype.Component;

/** OpenID Connect Discovery 1.0 and RFC 8414: one document, which names only what works. */
@Component
final class Discovery implements AuthorizationServerContext {
  private static final Map<String, String> FOR_CLIENTS =
      Map.of(
          "token",
          Routes.TOKEN,
          "userinfo",
          Routes.USER_INFO,
          "introspection",
          Routes.INTROSPECT,
          "revocation",
          Routes.REVOKE,
          "pushed_authorization_request",
          Routes.PUSH,
          "device_authorization",
          Routes.DEVICE_AUTHORIZATION);

  private final Issuer issuer;
  private final Texts texts;
  private final CodeVerifications codeVerifications;
  private final MutualTls mutualTls;
  private final ClientCertificates certificates;
  private final Settings settings;
  private final Apis apis;

  Discovery(
      Issuer issuer,
      Texts texts,
      CodeVerifications codeVerifications,
      MutualTls mutualTls,
      ClientCertificates certificates,
      Settings settings,
      Apis apis) {
    this.apis = apis;
    this.codeVerifications = codeVerifications;
    this.issuer = issuer;
    this.texts = texts;
    this.mutualTls = mutualTls;
    this.certificates = certificates;
    this.settings = settings;
  }

  Filter openId() {
    var filter = new OidcProviderConfigurationEndpointFilter();
    filter.setProviderConfigurationCustomizer(document -> document.claims(this::describe));
    return filter;
  }

  Filter oauth() {
    var filter = new OAuth2AuthorizationServerMetadataEndpointFilter();
    filter.setAuthorizationServerMetadataCustomizer(document -> document.claims(this::describe));
    return filter;
  }

  /** Spring's two filters look for the issuer in a thread-local. */
  Filter context() {
    return (request, response, next) -> {
      ((HttpServletResponse) response).setHeader("Cache-Control", "max-age=300, public");
      AuthorizationServerContextHolder.setContext(this);
      try {
        next.doFilter(request, response);
      } finally {
        AuthorizationServerContextHolder.resetContext();
      }
    };
  }

  @Override
  public String getIssuer() {
    return issuer.url();
  }

  @Override
  public AuthorizationServerSettings getAuthorizationServerSettings() {
    return AuthorizationServerSettings.builder().build();
  }

  private void describe(Map<String, Object> document) {
    // Spring's defaults also announce what is not switched on.
    document.clear();
    document.put("issuer", issuer.url());
    document.put("authorization_endpoint", issuer.resolve(Routes.AUTHORIZE));
    document.put("token_endpoint", issuer.resolve(Routes.TOKEN));
    document.put("userinfo_endpoint", issuer.resolve(Routes.USER_INFO));
    document.put("jwks_uri", issuer.resolve(Routes.KEY_SET));
    document.put("introspection_endpoint", issuer.resolve(Routes.INTROSPECT));
    document.put("revocation_endpoint", issuer.resolve(Routes.REVOKE));
    document.put("pushed_authorization_request_endpoint", issuer.resolve(Routes.PUSH));
    document.put("device_authorization_endpoint", issuer.resolve(Routes.DEVICE_AUTHORIZATION));
    if (!settings.get(Setting.CLIENT_REGISTRATION).equals("off")) {
      document.put("registration_endpoint", issuer.resolve(Routes.REGISTER));
    }
    if (settings.get(Setting.CLIENT_REGISTRATION).equals("open")) {
      document.put("client_id_metadata_document_supported", true);
    }
    document.put("end_session_endpoint", issuer.resolve(Routes.LOGOUT));
    document.put("response_types_supported", List.of("code"));
    document.put("response_modes_supported", List.of("query", "fragment", "form_post"));
    document.put("grant_types_supported", Client.GRANT_TYPES);
    document.put("code_challenge_methods_supported", List.of("S256"));
    describeClients(document);
    document.put("subject_types_supported", List.of("public"));
    document.put(
        "id_token_signing_alg_values_supported",
        Stream.of(Algorithm.values()).map(Algorithm::name).toList());
    document.put(
        "scopes_supported",
        Stream.of(Scopes.PERSONAL, settings.get(Setting.CLIENT_REGISTRATION_SCOPES), apis.scopes())
            .flatMap(Collection::stream)
            .distinct()
            .toList());
    document.put("claims_supported", TokenClaims.supported());
    document.put("acr_values_supported", List.of(Login.ONE_FACTOR, Login.TWO_FACTORS));
    document.put(
        "prompt_values_supported",
        codeVerifications.prompts().stream().map(Prompt::value).toList());
    document.put("ui_locales_supported", texts.languages());
    document.put("authorization_response_iss_parameter_supported", true);
    document.put("claims_parameter_supported", true);
    document.put("backchannel_logout_supported", true);
    document.put("backchannel_logout_session_supported", true);
    document.put("frontchannel_logout_supported", true);
    document.put("frontchannel_logout_session_supported", true);
    document.put("request_parameter_supported", true);
    document.put("request_uri_parameter_supported", false);
  }

  /** How they prove who they are, and that a token is theirs. */
  private void describeClients(Map<String, Object> document) {
    List<String> methods = Client.AUTH_METHODS.stream().filter(certificates::works).toList();
    List<String> algorithms = ClientJwts.ALGORITHMS.stream().map(JWSAlgorithm::getName).toList();
    document.put("token_endpoint_auth_methods_supported", methods);
    document.put("revocation_endpoint_auth_methods_supported", methods);
    document.put(
        "introspection_endpoint_auth_methods_supported",
        methods.stream().filter(method -> !method.equals("none")).toList());
    for (String use :
        List.of(
            "token_endpoint_auth",
            "revocation_endpoint_auth",
            "introspection_endpoint_auth",
            "request_object",
            "dpop")) {
      document.put(use + "_signing_alg_values_supported", algorithms);
    }
    if (mutualTls.isOn()) {
      document.put("tls_client_certificate_bound_access_tokens", true);
    }
    Map<String, String> aliases = new TreeMap<>();
    FOR_CLIENTS.forEach(
        (name, route) ->
            mutualTls.aliasOf(route).ifPresent(url -> aliases.put(name + "_endpoint", url)));
    if (!aliases.isEmpty()) {
      document.put("mtls_endpoint_aliases", aliases);
    }
  }
}
