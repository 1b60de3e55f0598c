package dev.lintel.ui.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.keys.Randoms;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import tools.jackson.databind.JsonNode;

/**
 * The settings to paste into a client's app. Each value is quoted for the language of its block.
 */
final class Recipes {
  /** What a client can demand, and no block sets up. */
  private static final List<String> SAFEGUARDS =
      List.of(
          "dpop_bound_access_tokens",
          "tls_client_certificate_bound_access_tokens",
          "require_pushed_authorization_requests",
          "require_signed_request_object");

  private final View view;
  private final JsonNode client;
  private final Issuer issuer;
  private final String id;
  private final String secret;
  private final String scope;
  private final List<String> redirects;

  private Recipes(View view, JsonNode client, Issuer issuer) {
    this.view = view;
    this.client = client;
    this.issuer = issuer;
    id = client.path("client_id").asString();
    secret = client.path("client_secret").asString("<the secret>");
    scope = client.path("scope").asString("");
    redirects = Values.texts(client.path("redirect_uris"));
  }

  /** Adds only the blocks that work with the client as it is. */
  static View add(View view, JsonNode client, Issuer issuer) {
    new Recipes(view, client, issuer).addAll();
    return view;
  }

  private void addAll() {
    String method = client.path("token_endpoint_auth_method").asString();
    if (!method.matches("none|client_secret_.*")
        || SAFEGUARDS.stream().anyMatch(key -> client.path(key).asBoolean())) {
      note(
          "No settings to paste",
          "This client needs a key or a safeguard that libraries do not use by default. Set that up as your library describes, with the issuer %s."
              .formatted(issuer.url()));
      return;
    }
    switch (ClientKind.of(client)) {
      case SPA -> singlePageApp();
      case MOBILE -> mobileApp();
      case SERVICE -> service();
      case API -> api(!method.equals("none"));
      default -> webApp();
    }
  }

  private void webApp() {
    Callback.SPRING_BOOT.among(redirects).ifPresent(this::springBoot);
    Callback.AUTH_JS.among(redirects).ifPresent(this::authJs);
    Callback.OAUTH2_PROXY.among(redirects).ifPresent(this::oauth2Proxy);
    view.code(
        "Environment variables",
        "OIDC_ISSUER=%s\nOIDC_CLIENT_ID=%s\nOIDC_CLIENT_SECRET=%s\nOIDC_REDIRECT_URI=%s\nOIDC_SCOPE=%s"
            .formatted(shell(issuer.url(), id, secret, redirects.get(0), scope)));
    if (Stream.of(Callback.values()).anyMatch(library -> library.among(redirects).isPresent())) {
      return;
    }
    note(
        "Libraries",
        (client.path("require_pkce").asBoolean()
                ? "Turn on PKCE in your library. If it has none, turn off “Demand PKCE” under Settings.\n"
                : "")
            + "Spring Boot, Auth.js and oauth2-proxy each listen on a path of their own. Add a redirect address with that path under Settings, and the client's page shows what to paste.\n%s"
                .formatted(Callback.allPaths()));
  }

  private void springBoot(String redirect) {
    view.code(
            "Spring Boot: application.yaml",
            """
            # Spring Boot 3.5 also needs the class below, in your app's package.
            spring.security.oauth2.client:
              provider.lintel.issuer-uri: %s
              registration.lintel:
                client-id: %s
                client-secret: %s
                redirect-uri: %s
                scope: %s"""
                .formatted(json(issuer.url(), id, secret, redirect, Formats.words(scope))))
        .code("Spring Boot: Pkce.java", source("Pkce"));
  }

  private void authJs(String redirect) {
    String provider = redirect.substring(redirect.lastIndexOf('/') + 1);
    view.code(
        "Auth.js: lintel.js",
        """
        // Add it to the "providers" of Auth.js.
        export const lintel = {
          id: %s,
          name: "Lintel",
          type: "oidc",
          issuer: %s,
          clientId: %s,
          clientSecret: %s,
          authorization: { params: { scope: %s } },
        };"""
            .formatted(json(provider, issuer.url(), id, secret, scope)));
  }

  private void oauth2Proxy(String redirect) {
    view.code(
        "oauth2-proxy: oauth2-proxy.cfg",
        """
        provider = "oidc"
        provider_display_name = "Lintel"
        oidc_issuer_url = %s
        client_id = %s
        client_secret = %s
        redirect_url = %s
        scope = %s
        code_challenge_method = "S256"
        # Everyone whom Lintel signs in to this client gets through.
        email_domains = ["*"]
        # With allowed_groups, set "Only this tenant" too, or a role in any tenant counts.
        oidc_groups_claim = "roles"
        # Lets the proxy send people on to Lintel's sign-out.
        whitelist_domains = [%s]
        # A random value, which Lintel does not keep.
        cookie_secret = %s
        cookie_secure = %s
        cookie_refresh = "5m\""""
            .formatted(
                json(
                    issuer.url(),
                    id,
                    secret,
                    redirect,
                    scope,
                    URI.create(issuer.url()).getAuthority(),
                    Randoms.token(),
                    URI.create(redirect).getScheme().equalsIgnoreCase("https"))));
  }

  private void singlePageApp() {
    JsonNode afterSignOut = client.at("/post_logout_redirect_uris/0");
    view.code(
        "oidc-client-ts: lintel.js",
        """
        import { UserManager } from "oidc-client-ts";

        export const users = new UserManager({
          authority: %s,
          client_id: %s,
          redirect_uri: %s,
          scope: %s,
        """
                .formatted(json(issuer.url(), id, redirects.get(0), scope))
            + (afterSignOut.isString()
                ? "  post_logout_redirect_uri: %s,\n".formatted(json(afterSignOut))
                : "")
            + "});");
  }

  private void mobileApp() {
    view.code(
        "AppAuth for React Native",
        """
        {
          "issuer": %s,
          "clientId": %s,
          "redirectUrl": %s,
          "scopes": %s
        }"""
            .formatted(json(issuer.url(), id, redirects.get(0), Formats.words(scope))));
  }

  private void service() {
    if (Values.texts(client.path("grant_types")).contains(Client.CLIENT_CREDENTIALS)) {
      curl("Getting a token", "grant_type=client_credentials", Routes.TOKEN);
    }
  }

  private void api(boolean hasSecret) {
    note(
        "Apps that call it",
        "Add %s to the Audience in the Settings of each client that calls this API.".formatted(id));
    view.code(
            "Spring Boot: application.yaml",
            """
            # This also needs the class below, in your app's package.
            spring.security.oauth2.resourceserver.jwt:
              issuer-uri: %s
              audiences: %s"""
                .formatted(json(issuer.url(), id)))
        .code("Spring Boot: AccessTokens.java", source("AccessTokens"));
    if (hasSecret) {
      curl("Checking a token", "token=\"$TOKEN\"", Routes.INTROSPECT);
    }
  }

  /** The id is form-encoded (RFC 6749 2.3.1), since it may hold a colon. */
  private void curl(String heading, String field, String route) {
    Object[] words = shell(URLEncoder.encode(id, UTF_8) + ":" + secret, issuer.resolve(route));
    view.code(heading, "curl -u %s -d %s \\\n  %s".formatted(words[0], field, words[1]));
  }

  private void note(String heading, String text) {
    view.add("prose", heading, text);
  }

  /** A class that is the same for every client. The examples have it too. */
  private static String source(String name) {
    try {
      return new ClassPathResource("lintel/recipes/" + name + ".java.txt")
          .getContentAsString(UTF_8)
          .strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object[] json(Object... values) {
    return Stream.of(values).map(Json::write).toArray();
  }

  private static Object[] shell(String... words) {
    return Stream.of(words)
        .map(word -> word.matches("[\\w:/.@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
        .toArray();
  }
}
