package dev.lintel.protocol.endpoints;

import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.RequestLimits;
import dev.lintel.protocol.authorize.AuthorizationEndpoint;
import dev.lintel.protocol.authorize.DeviceGrant;
import dev.lintel.protocol.authorize.PushedRequests;
import dev.lintel.protocol.token.AuthenticatedClient;
import dev.lintel.protocol.token.ClientAuthentication;
import dev.lintel.protocol.token.CodeGrantHandler;
import dev.lintel.protocol.token.DelegatedGrants;
import dev.lintel.protocol.token.GrantRequest;
import dev.lintel.protocol.token.Introspection;
import dev.lintel.protocol.token.IssuedTokens;
import dev.lintel.protocol.token.MachineGrantHandler;
import dev.lintel.protocol.token.ProtocolLog;
import dev.lintel.protocol.token.ProtocolResponses;
import dev.lintel.protocol.token.RefreshGrantHandler;
import dev.lintel.protocol.token.Revocation;
import dev.lintel.protocol.token.UserInfo;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.oauth2.server.authorization.oidc.web.OidcUserInfoEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2AuthorizationEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2ClientAuthenticationFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2DeviceAuthorizationEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2PushedAuthorizationRequestEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenIntrospectionEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.OAuth2TokenRevocationEndpointFilter;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2AuthorizationCodeAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2ClientCredentialsAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2DeviceCodeAuthenticationConverter;
import org.springframework.security.oauth2.server.authorization.web.authentication.OAuth2RefreshTokenAuthenticationConverter;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.DelegatingAuthenticationConverter;

/**
 * Spring Authorization Server's filters, each endpoint in a chain of only what it needs. They are
 * put together here and not by its configurer, which would add HTTP sessions and stored tokens.
 */
@Configuration(proxyBeanMethods = false)
final class Endpoints {
  private static final List<String> POST = List.of("POST");
  private static final List<String> GET = List.of("GET", "HEAD");
  private static final List<String> GET_OR_POST = List.of("GET", "HEAD", "POST");

  private final RequestLimits limits;
  private final ProtocolLog log;

  Endpoints(RequestLimits limits, ProtocolLog log) {
    this.log = log;
    this.limits = limits;
  }

  @Bean
  @Order(Ordered.HIGHEST_PRECEDENCE + 40)
  Filter protocol(List<SecurityFilterChain> endpoints) {
    FilterChainProxy proxy = new FilterChainProxy(endpoints);
    proxy.setRequestRejectedHandler(
        (request, response, rejection) -> {
          throw Problem.of(rejection);
        });
    return proxy;
  }

  @Bean
  SecurityFilterChain tokenChain(
      ClientAuthentication clients,
      CodeGrantHandler code,
      RefreshGrantHandler refresh,
      MachineGrantHandler machine,
      DeviceGrant device,
      DelegatedGrants delegated) {
    var filter =
        new OAuth2TokenEndpointFilter(
            new ProviderManager(machine, refresh, code, device, delegated), Routes.TOKEN);
    filter.setAuthenticationConverter(
        new DelegatingAuthenticationConverter(
            new OAuth2ClientCredentialsAuthenticationConverter(),
            new OAuth2RefreshTokenAuthenticationConverter(),
            new OAuth2AuthorizationCodeAuthenticationConverter(),
            new OAuth2DeviceCodeAuthenticationConverter(),
            GrantRequest::convert));
    filter.setAuthenticationSuccessHandler(
        (request, response, tokens) -> {
          log.issued(((IssuedTokens) tokens).issuance(), request.getParameter("grant_type"));
          ProtocolResponses.sendTokens(request, response, tokens);
        });
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return forClients(Routes.TOKEN, clients, filter);
  }

  @Bean
  SecurityFilterChain introspectionChain(ClientAuthentication clients, Introspection provider) {
    var filter =
        new OAuth2TokenIntrospectionEndpointFilter(provider::authenticate, Routes.INTROSPECT);
    filter.setAuthenticationSuccessHandler(ProtocolResponses::send);
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return forClients(Routes.INTROSPECT, clients, filter);
  }

  @Bean
  SecurityFilterChain revocationChain(ClientAuthentication clients, Revocation provider) {
    var filter = new OAuth2TokenRevocationEndpointFilter(provider::authenticate, Routes.REVOKE);
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return forClients(Routes.REVOKE, clients, filter);
  }

  @Bean
  SecurityFilterChain pushChain(ClientAuthentication clients, PushedRequests pushed) {
    var filter = new OAuth2PushedAuthorizationRequestEndpointFilter(pushed::store, Routes.PUSH);
    filter.setAuthenticationConverter(pushed::convert);
    filter.setAuthenticationSuccessHandler(ProtocolResponses::send);
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return forClients(Routes.PUSH, clients, filter);
  }

  @Bean
  SecurityFilterChain deviceChain(ClientAuthentication clients, DeviceGrant device) {
    var filter =
        new OAuth2DeviceAuthorizationEndpointFilter(device::start, Routes.DEVICE_AUTHORIZATION);
    filter.setAuthenticationConverter(device::convert);
    filter.setAuthenticationSuccessHandler(ProtocolResponses::send);
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return forClients(Routes.DEVICE_AUTHORIZATION, clients, filter);
  }

  @Bean
  SecurityFilterChain authorizationChain(AuthorizationEndpoint provider) {
    var filter = new OAuth2AuthorizationEndpointFilter(provider::authenticate, Routes.AUTHORIZE);
    filter.setAuthenticationConverter(AuthorizationEndpoint::convert);
    filter.setAuthenticationSuccessHandler(provider::beginSignIn);
    filter.setAuthenticationFailureHandler(provider::sendError);
    return chain(Routes.AUTHORIZE, GET_OR_POST, notingRefusals(Routes.AUTHORIZE), filter);
  }

  @Bean
  SecurityFilterChain userInfoChain(UserInfo provider) {
    var filter = new OidcUserInfoEndpointFilter(answer -> answer, Routes.USER_INFO);
    filter.setAuthenticationConverter(provider::answer);
    filter.setAuthenticationSuccessHandler(ProtocolResponses::send);
    filter.setAuthenticationFailureHandler(ProtocolResponses::fail);
    return chain(Routes.USER_INFO, GET_OR_POST, filter);
  }

  @Bean
  SecurityFilterChain openIdMetadataChain(Discovery discovery) {
    return chain(Routes.OPENID_METADATA, GET, discovery.context(), discovery.openId());
  }

  @Bean
  SecurityFilterChain oauthMetadataChain(Discovery discovery) {
    return chain(Routes.OAUTH_METADATA, GET, discovery.context(), discovery.oauth());
  }

  private SecurityFilterChain forClients(
      String path, ClientAuthentication clients, Filter endpoint) {
    AuthenticationManager manager = clients::authenticate;
    var authentication = new OAuth2ClientAuthenticationFilter(manager, request -> true);
    authentication.setAuthenticationConverter(clients::convert);
    authentication.setAuthenticationFailureHandler(ProtocolResponses::fail);
    Filter limit =
        (request, response, next) -> {
          limits.count(AuthenticatedClient.current().client(), (HttpServletResponse) response);
          next.doFilter(request, response);
        };
    Filter form =
        (request, response, next) ->
            next.doFilter(new ClientForm((HttpServletRequest) request), response);
    return chain(path, POST, notingRefusals(path), form, authentication, limit, endpoint);
  }

  private Filter notingRefusals(String path) {
    return (request, response, next) -> {
      try {
        next.doFilter(request, response);
      } catch (Problem problem) {
        String named = (String) request.getAttribute(ClientAuthentication.CLAIMED_ID);
        log.refused(
            named != null ? named : request.getParameter("client_id"),
            path,
            problem,
            request.getParameter("redirect_uri"));
        throw problem;
      }
    };
  }

  private static SecurityFilterChain chain(String path, List<String> methods, Filter... filters) {

    return new DefaultSecurityFilterChain(
        request -> request.getRequestURI().equals(path),
        Stream.concat(Stream.of(new AllowedMethods(methods)), Stream.of(filters)).toList());
  }
}
