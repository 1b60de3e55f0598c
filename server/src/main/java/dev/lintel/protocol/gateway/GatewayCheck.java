package dev.lintel.protocol.gateway;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.apikeys.ApiKeys;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.protocol.clientproofs.Dpop;
import dev.lintel.protocol.clientproofs.ProofOfPossession;
import dev.lintel.protocol.token.AccessTokens;
import dev.lintel.protocol.token.ApiKeyIntrospection;
import dev.lintel.protocol.token.TokenDescriptions;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import tools.jackson.databind.JsonNode;

/**
 * Answers a proxy that asks whether to let a request through: nginx's {@code auth_request},
 * Traefik's ForwardAuth, Envoy's {@code ext_authz}. It tells a caller only about the token that
 * they hold.
 */
@Controller
final class GatewayCheck {
  private static final Map<String, String> HEADERS =
      Map.of(
          "sub",
          "Subject",
          "client_id",
          "Client",
          "tenant",
          "Tenant",
          "tenant_id",
          "Tenant-Id",
          "active_profile",
          "Profile",
          "roles",
          "Roles",
          "scope",
          "Scope");

  private final AccessTokens accessTokens;
  private final TokenDescriptions descriptions;
  private final ApiKeyIntrospection apiKeys;
  private final Clients clients;
  private final ProofOfPossession possession;
  private final AccessModels accessModels;
  private final Issuer issuer;

  GatewayCheck(
      AccessTokens accessTokens,
      TokenDescriptions descriptions,
      ApiKeyIntrospection apiKeys,
      Clients clients,
      ProofOfPossession possession,
      AccessModels accessModels,
      Issuer issuer) {
    this.accessTokens = accessTokens;
    this.descriptions = descriptions;
    this.apiKeys = apiKeys;
    this.clients = clients;
    this.possession = possession;
    this.accessModels = accessModels;
    this.issuer = issuer;
  }

  /** Envoy keeps the request's method, and appends its path. */
  @RequestMapping(
      path = {Routes.GATEWAY, Routes.GATEWAY + "/**"},
      method = {
        RequestMethod.GET,
        RequestMethod.HEAD,
        RequestMethod.POST,
        RequestMethod.PUT,
        RequestMethod.PATCH,
        RequestMethod.DELETE,
        RequestMethod.OPTIONS
      })
  @Allowed(Who.ANYONE)
  void check(HttpServletRequest request, HttpServletResponse response) {
    response.setHeader("Cache-Control", "no-store");
    Map<String, List<String>> demands = demands(request);
    ResourceCheck resourceCheck =
        request.getRequestURI().equals(Routes.GATEWAY)
            ? ResourceCheck.inQuery(request)
            : ResourceCheck.inHeaders(request);
    PresentedToken token =
        PresentedToken.in(request)
            .or(
                () ->
                    Optional.ofNullable(request.getHeader("X-API-Key"))
                        .filter(ApiKeys::looksLikeOne)
                        .map(key -> new PresentedToken(key, false)))
            .orElseThrow(
                () ->
                    new Problem(
                        401,
                        "invalid_token",
                        "Send an access token or an API key.",
                        Map.of("WWW-Authenticate", "Bearer")));
    Predicate<List<String>> meant =
        audience ->
            !audience.contains(issuer.url())
                && audience.containsAll(demands.getOrDefault("audience", List.of()));
    JsonNode holder =
        Json.tree(
            describe(token, meant, request, response)
                .orElseThrow(
                    () ->
                        token.invalid(
                            "The token is unknown, expired, revoked or not meant for this API.")));

    UUID tenantId = Formats.id(holder.path("tenant_id").asString("")).orElse(null);
    require(demands, "tenant", () -> List.of(holder.path("tenant").asString("")));
    require(demands, "scope", () -> Formats.words(holder.path("scope").asString("")));
    require(
        demands,
        "permission",
        () -> accessModels.of(tenantId).permissionsOf(ProviderCalls.texts(holder.path("roles"))));
    List<String> resources = ProviderCalls.texts(holder.path("resources"));
    resourceCheck.require(resources);

    // Each is sent even if it is empty, so that it replaces one that the caller made up.
    HEADERS.forEach(
        (claim, name) ->
            response.setHeader(
                "X-Auth-" + name, String.join(" ", ProviderCalls.texts(holder.path(claim)))));
    response.setHeader("X-Auth-Resources", ResourceCheck.asHeader(resources));
    response.setHeader("X-Auth-Actor", holder.at("/act/sub").asString(""));
    response.setHeader(
        "X-Auth-Type",
        holder.has("grant_id") ? "user" : holder.has("client_id") ? "client" : "api_key");
  }

  private Optional<Map<String, Object>> describe(
      PresentedToken token,
      Predicate<List<String>> meant,
      HttpServletRequest request,
      HttpServletResponse response) {
    if (ApiKeys.looksLikeOne(token.value())) {
      return apiKeys
          .describe(
              token.value(),
              key ->
                  !token.withDpop()
                      && !key.isForLintel()
                      && meant.test(key.definition().audience()))
          .map(
              body -> {
                body.headers().forEach(response::setHeader);
                return body.members();
              });
    }
    return accessTokens
        .read(token)
        .filter(found -> meant.test(found.audience()))
        .flatMap(
            found ->
                clients
                    .find(found.clientId())
                    .flatMap(
                        client -> {
                          possession.require(
                              request, token, found.binding(), client, () -> original(request));
                          return descriptions.of(found, false);
                        }));
  }

  /**
   * All that are given must hold, so a caller who adds one only makes it harder. A misspelt one
   * must not let everyone in.
   */
  private static Map<String, List<String>> demands(HttpServletRequest request) {
    List<String> names = List.of("audience", "tenant", "scope", "permission");
    List<String> known =
        Stream.concat(names.stream(), Stream.of(ResourceCheck.RESOURCE, ResourceCheck.CHECKED))
            .toList();
    Map<String, String[]> query =
        request.getRequestURI().equals(Routes.GATEWAY) ? request.getParameterMap() : Map.of();
    if (!request.getRequestURI().equals(Routes.GATEWAY)
        && request.getHeader("X-Require-Audience") == null) {
      throw Problem.invalidRequest(
          "With a path appended, the query is ignored and X-Require-Audience is needed.");
    } else if (!known.containsAll(query.keySet())) {
      throw Problem.invalidRequest(
          "The check takes only the parameters "
              + String.join(", ", known)
              + ", and not "
              + Parameters.quoted(
                  query.keySet().stream().filter(name -> !known.contains(name)).toList())
              + ".");
    }
    return names.stream()
        .collect(
            Collectors.toMap(
                name -> name,
                name ->
                    Stream.concat(
                            Stream.of(query.getOrDefault(name, new String[0])),
                            Collections.list(request.getHeaders("X-Require-" + name)).stream())
                        .flatMap(value -> Formats.words(value).stream())
                        .toList()));
  }

  private static void require(
      Map<String, List<String>> demands, String name, Supplier<Collection<String>> held) {
    List<String> wanted = demands.getOrDefault(name, List.of());
    Collection<String> has = wanted.isEmpty() ? List.of() : held.get();
    List<String> lacking = wanted.stream().filter(value -> !has.contains(value)).toList();
    if (!lacking.isEmpty()) {
      throw new Problem(
          403,
          "insufficient_scope",
          "The token's holder lacks the " + name + " " + Parameters.quoted(lacking) + ".",
          Map.of("WWW-Authenticate", "Bearer error=\"insufficient_scope\""));
    }
  }

  /** The request that the proxy is asking about, for a DPoP proof. */
  private static Dpop.Target original(HttpServletRequest request) {
    String appended = request.getRequestURI().substring(Routes.GATEWAY.length());
    String scheme = requireNonNullElse(request.getHeader("X-Forwarded-Proto"), "https") + "://";
    // Envoy does not set the other forwarded headers, so there they would be the caller's.
    return appended.isEmpty()
        ? new Dpop.Target(
            requireNonNullElse(request.getHeader("X-Forwarded-Method"), request.getMethod()),
            List.of(
                scheme
                    + request.getHeader("X-Forwarded-Host")
                    + requireNonNullElse(request.getHeader("X-Forwarded-Uri"), "")
                        .replaceFirst("\\?.*", "")))
        : new Dpop.Target(
            request.getMethod(), List.of(scheme + request.getHeader("Host") + appended));
  }
}
