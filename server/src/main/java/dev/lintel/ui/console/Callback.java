package dev.lintel.ui.console;

import dev.lintel.base.input.Urls;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Where a library expects people to return. On any other path it ignores Lintel's answer. */
enum Callback {
  SPRING_BOOT("Spring Boot", ".*/login/oauth2/code/[\\w.-]+", "/login/oauth2/code/lintel"),
  /** The first path is that of Next.js, and the second that of the other frameworks. */
  AUTH_JS(
      "Auth.js", ".*/auth/callback/[\\w.-]+", "/api/auth/callback/lintel /auth/callback/lintel"),
  OAUTH2_PROXY("oauth2-proxy", "/oauth2/callback", "/oauth2/callback");

  private final String library;
  private final String pattern;
  private final String usualPaths;

  Callback(String library, String pattern, String usualPaths) {
    this.library = library;
    this.pattern = pattern;
    this.usualPaths = usualPaths;
  }

  static String allPaths() {
    return Stream.of(values())
        .map(each -> each.library + ": " + each.paths())
        .collect(Collectors.joining("\n"));
  }

  /** The redirect addresses for a web address, which may be the app's own or one of them. */
  List<String> complete(URI address) {
    if (fits(address)) {
      return List.of(address.toString());
    } else if (address.getRawPath().length() > 1 || address.getRawQuery() != null) {
      throw new IllegalArgumentException(
          "must be the app's address without a path, or have the path that %s listens on: %s"
              .formatted(library, paths()));
    }
    return Stream.of(usualPaths.split(" ")).map(path -> Urls.origin(address) + path).toList();
  }

  /** The first of a client's redirect addresses that this library can use. */
  Optional<String> among(List<String> addresses) {
    return addresses.stream().filter(address -> fits(URI.create(address))).findFirst();
  }

  private String paths() {
    return usualPaths.replace(" ", " or ");
  }

  private boolean fits(URI address) {
    return Urls.isWeb(address)
        && address.getRawQuery() == null
        && address.getRawPath().matches(pattern);
  }
}
