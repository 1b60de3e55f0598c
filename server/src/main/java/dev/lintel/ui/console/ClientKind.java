package dev.lintel.ui.console;

import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.clients.Client;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The kinds of client that "Connect an app" offers, and how each is registered. */
enum ClientKind {
  WEB("Web app", "Has a server of its own, which keeps a secret. For any library."),
  SPRING_BOOT("Web app with Spring Boot", "Version 3.5 or 4.", Callback.SPRING_BOOT),
  AUTH_JS("Web app with Auth.js", "In Next.js, Express or SvelteKit.", Callback.AUTH_JS),
  OAUTH2_PROXY(
      "Web app behind oauth2-proxy", "The proxy signs people in for it.", Callback.OAUTH2_PROXY),
  SPA("Single-page app", "Runs in the browser, and has no secret."),
  MOBILE("Mobile app", "Or a desktop app. Opens the system's browser, and has no secret."),
  SERVICE("Service", "Acts for itself, with no person and no redirect address."),
  API("API", "Checks the tokens that your other apps send to it. Has no redirect address.");

  final String label;
  private final String hint;
  private final @Nullable Callback callback;

  ClientKind(String label, String hint) {
    this(label, hint, null);
  }

  ClientKind(String label, String hint, @Nullable Callback callback) {
    this.label = label;
    this.hint = hint;
    this.callback = callback;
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

  /** A client does not say which library it has, so every web app is {@link #WEB}. */
  static ClientKind of(JsonNode client) {
    List<String> grants = Values.texts(client.path("grant_types"));
    if (!grants.contains(Client.AUTHORIZATION_CODE)) {
      return grants.isEmpty() ? API : SERVICE;
    } else if (!Values.is(client, "token_endpoint_auth_method", "none")) {
      return WEB;
    }
    return Values.is(client, "application_type", "native")
            || !client.at("/redirect_uris/0").asString("").startsWith("http")
        ? MOBILE
        : SPA;
  }

  boolean signsPeopleIn() {
    return this != SERVICE && this != API;
  }

  /** All but the id and the name of a new client, from the addresses that were typed. */
  ObjectNode registration(List<String> addresses) {
    ObjectNode client = Json.MAPPER.createObjectNode();
    if (!signsPeopleIn()) {
      return client
          .putPOJO("grant_types", this == API ? List.of() : List.of(Client.CLIENT_CREDENTIALS))
          .put("scope", "");
    } else if (addresses.isEmpty()) {
      throw Problem.invalid("redirect_uris is needed, so that people can return to the app.");
    }
    client
        .putPOJO("grant_types", List.of(Client.AUTHORIZATION_CODE, Client.REFRESH_TOKEN))
        .put(
            "token_endpoint_auth_method",
            this == SPA || this == MOBILE ? "none" : "client_secret_basic")
        .put("application_type", this == MOBILE ? "native" : "web")
        .put("scope", "openid profile email" + (this == MOBILE ? " offline_access" : ""));
    if (this == MOBILE) {
      return client.putPOJO("redirect_uris", addresses);
    }
    List<String> redirects = new ArrayList<>();
    List<String> startPages = new ArrayList<>();
    for (String address : addresses) {
      try {
        URI uri = Urls.parse(address);
        if (callback != null || Urls.isWeb(uri)) {
          startPages.add(Urls.origin(Urls.parseWeb(address)) + "/");
        }
        redirects.addAll(callback == null ? List.of(address) : callback.complete(uri));
      } catch (IllegalArgumentException e) {
        throw Problem.invalid("redirect_uris " + e.getMessage() + ".");
      }
    }
    return client
        .putPOJO("redirect_uris", redirects.stream().distinct().toList())
        .putPOJO("post_logout_redirect_uris", startPages.stream().distinct().toList());
  }

  private String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
