package dev.lintel.base.web;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The paths that more than one feature must know, below the issuer. */
public final class Routes {
  public static final String OPENID_METADATA = "/.well-known/openid-configuration";
  public static final String OAUTH_METADATA = "/.well-known/oauth-authorization-server";
  public static final String KEY_SET = "/.well-known/jwks.json";
  public static final String AUTHORIZE = "/oauth2/authorize";
  public static final String TOKEN = "/oauth2/token";
  public static final String INTROSPECT = "/oauth2/introspect";
  public static final String REVOKE = "/oauth2/revoke";
  public static final String PUSH = "/oauth2/par";
  public static final String DEVICE_AUTHORIZATION = "/oauth2/device_authorization";
  public static final String REGISTER = "/oauth2/register";
  public static final String DEVICE = "/device";
  public static final String DEV_TOKEN = "/dev/token";
  public static final String GATEWAY = "/gateway/check";
  public static final String USER_INFO = "/userinfo";
  public static final String LOGOUT = "/connect/logout";
  public static final String SIGN_IN = "/signin";
  public static final String ACCOUNT = "/account";
  public static final String ADMIN = "/admin";
  public static final String UPSTREAM = "/upstream";
  public static final String INVITATION = "/invitation";
  public static final String API = "/api/v1";
  public static final String ACCESS = "/access/v1";

  private static final Set<String> FOR_PROGRAMS =
      Set.of(TOKEN, INTROSPECT, REVOKE, USER_INFO, PUSH, DEVICE_AUTHORIZATION);

  /** The endpoints under the paths that clients make by mistake, or by a rule of their own. */
  private static final Map<String, String> SPELLINGS = spellings();

  private Routes() {}

  /** The route that a client means by this path. */
  static String meantBy(String path) {
    return SPELLINGS.getOrDefault(path, path);
  }

  private static Map<String, String> spellings() {
    Map<String, String> routes = new HashMap<>();
    Stream.concat(
            FOR_PROGRAMS.stream(),
            Stream.of(
                OPENID_METADATA, OAUTH_METADATA, KEY_SET, AUTHORIZE, LOGOUT, REGISTER, DEVICE))
        .forEach(
            route -> {
              routes.put("/" + route, route); // After an issuer that was typed with a slash.
              routes.put(route + "/", route);
            });
    // MSAL derives this from the token endpoint, whatever the metadata says.
    routes.put("/oauth2/devicecode", DEVICE_AUTHORIZATION);
    return Map.copyOf(routes);
  }

  /** Whether errors there are JSON, as opposed to a page. */
  static boolean isForPrograms(String path) {
    return path.equals(DEV_TOKEN)
        || FOR_PROGRAMS.contains(path)
        || path.startsWith("/.well-known/")
        || (path.startsWith("/oauth2/") && !path.equals(AUTHORIZE))
        || path.startsWith(USER_INFO + "/")
        || path.startsWith(GATEWAY)
        || (path.startsWith(UPSTREAM + "/") && !path.endsWith("/callback"));
  }

  /** Whether one of Spring's filters answers there, and not a controller. */
  static boolean isProtocol(String path) {
    return FOR_PROGRAMS.contains(path)
        || path.equals(AUTHORIZE)
        || path.equals(OPENID_METADATA)
        || path.equals(OAUTH_METADATA);
  }

  /** Whether a POST there comes from one of Lintel's own pages, and acts. */
  static boolean takesOwnForms(String path) {
    return Stream.of(SIGN_IN + "/", ACCOUNT + "/", ADMIN + "/", INVITATION, LOGOUT + "/")
        .anyMatch(path::startsWith);
  }

  /** Whether errors there follow RFC 9457. */
  static boolean isApi(String path) {
    return path.startsWith("/api/") || path.startsWith("/access/");
  }
}
