package dev.lintel.ui.console;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** The four kinds of client that the console offers, and the settings to paste for each. */
enum ClientKind {
  WEB("Web app", "Has a server of its own, which keeps a secret."),
  SPA("Single-page app", "Runs in the browser, and has no secret."),
  MOBILE("Mobile app", "Or a desktop app. Opens the system's browser, and has no secret."),
  SERVICE("Service", "Acts for itself, with no person and no redirect address.");

  final String label;
  private final String hint;

  ClientKind(String label, String hint) {
    this.label = label;
    this.hint = hint;
  }

  static List<Field.Option> options() {
    return Stream.of(values())
        .map(kind -> new Field.Option(kind.key(), kind.label, kind.hint))
        .toList();
  }

  static ClientKind named(String key) {
    return Stream.of(values())
        .filter(kind -> kind.key().equals(key))
        .findFirst()
        .orElseThrow(() -> Problem.invalid("kind must be chosen."));
  }

  static ClientKind of(JsonNode client) {
    if (!Values.texts(client.path("grant_types")).contains(Client.AUTHORIZATION_CODE)) {
      return SERVICE;
    } else if (!Values.is(client, "token_endpoint_auth_method", "none")) {
      return WEB;
    }
    return Values.is(client, "application_type", "native")
            || !client.at("/redirect_uris/0").asString("").startsWith("http")
        ? MOBILE
        : SPA;
  }

  Map<String, Object> registration() {
    if (this == SERVICE) {
      return Map.of("grant_types", List.of(Client.CLIENT_CREDENTIALS), "scope", "");
    }
    return Map.of(
        "grant_types", List.of(Client.AUTHORIZATION_CODE, Client.REFRESH_TOKEN),
        "token_endpoint_auth_method", this == WEB ? "client_secret_basic" : "none",
        "application_type", this == MOBILE ? "native" : "web",
        "scope", this == MOBILE ? "openid profile email offline_access" : "openid profile email");
  }

  /** Adds the settings to paste. Each value is quoted for the language of its snippet. */
  View addSettings(View view, JsonNode client, Issuer issuer) {
    String id = client.path("client_id").asString();
    String secret = client.path("client_secret").asString("<the secret>");
    String redirect = client.at("/redirect_uris/0").asString("");
    String scope = client.path("scope").asString("");
    return switch (this) {
      case WEB ->
          view.code(
                  "Environment variables",
                  "OIDC_ISSUER=%s\nOIDC_CLIENT_ID=%s\nOIDC_CLIENT_SECRET=%s\nOIDC_REDIRECT_URI=%s\nOIDC_SCOPE=%s"
                      .formatted(
                          Stream.of(issuer.url(), id, secret, redirect, scope)
                              .map(ClientKind::shell)
                              .toArray()))
              .code(
                  "Spring Boot",
                  """
                  spring.security.oauth2.client:
                    provider.lintel.issuer-uri: %s
                    registration.lintel:
                      client-id: %s
                      client-secret: %s
                      redirect-uri: %s
                      scope: %s"""
                      .formatted(json(issuer.url(), id, secret, redirect, Formats.words(scope))));
      case SPA ->
          view.code(
              "oidc-client-ts",
              """
              const users = new UserManager({
                authority: %s,
                client_id: %s,
                redirect_uri: %s,
                scope: %s,
              });"""
                  .formatted(json(issuer.url(), id, redirect, scope)));
      case MOBILE ->
          view.code(
              "AppAuth",
              """
              {
                "issuer": %s,
                "clientId": %s,
                "redirectUrl": %s,
                "scopes": %s
              }"""
                  .formatted(json(issuer.url(), id, redirect, Formats.words(scope))));
      case SERVICE ->
          view.code(
              Values.texts(client.path("grant_types")).isEmpty()
                  ? "Checking a token"
                  : "Getting a token",
              Values.texts(client.path("grant_types")).isEmpty()
                  ? "curl -u %s -d token=\"$TOKEN\" \\\n  %s"
                      .formatted(shell(id + ":" + secret), issuer.resolve(Routes.INTROSPECT))
                  : "curl -u %s -d grant_type=client_credentials \\\n  %s"
                      .formatted(shell(id + ":" + secret), issuer.resolve(Routes.TOKEN)));
    };
  }

  private String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  private static Object[] json(Object... values) {
    return Stream.of(values).map(Json::write).toArray();
  }

  private static String shell(String text) {
    return text.matches("[\\w:/.@-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
