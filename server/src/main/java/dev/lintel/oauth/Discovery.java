package dev.lintel.oauth;

import dev.lintel.clients.Client;
import dev.lintel.clients.Scopes;
import dev.lintel.keys.Algorithm;
import dev.lintel.platform.Issuer;
import dev.lintel.sessions.Login;
import dev.lintel.signin.Detours;
import dev.lintel.signin.Prompt;
import dev.lintel.web.Routes;
import dev.lintel.web.Texts;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.Map;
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
  private final Issuer issuer;
  private final Texts texts;
  private final Detours detours;

  Discovery(Issuer issuer, Texts texts, Detours detours) {
    this.detours = detours;
    this.issuer = issuer;
    this.texts = texts;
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
    document.put("end_session_endpoint", issuer.resolve(Routes.LOGOUT));
    document.put("response_types_supported", List.of("code"));
    document.put("response_modes_supported", List.of("query", "form_post"));
    document.put("grant_types_supported", Client.GRANT_TYPES);
    document.put("code_challenge_methods_supported", List.of("S256"));
    document.put("token_endpoint_auth_methods_supported", Client.AUTH_METHODS);
    document.put("revocation_endpoint_auth_methods_supported", Client.AUTH_METHODS);
    document.put(
        "introspection_endpoint_auth_methods_supported",
        Client.AUTH_METHODS.stream().filter(method -> !method.equals("none")).toList());
    document.put("subject_types_supported", List.of("public"));
    document.put(
        "id_token_signing_alg_values_supported",
        Stream.of(Algorithm.values()).map(Algorithm::name).toList());
    document.put("scopes_supported", Scopes.PERSONAL);
    document.put(
        "claims_supported",
        Stream.concat(Contexts.CLAIMS.stream(), PersonClaims.names().stream()).toList());
    document.put("acr_values_supported", List.of(Login.ONE_FACTOR, Login.TWO_FACTORS));
    document.put("prompt_values_supported", detours.prompts().stream().map(Prompt::value).toList());
    document.put("ui_locales_supported", texts.languages());
    document.put("authorization_response_iss_parameter_supported", true);
    document.put("claims_parameter_supported", true);
    document.put("request_parameter_supported", false);
    document.put("request_uri_parameter_supported", false);
  }
}
