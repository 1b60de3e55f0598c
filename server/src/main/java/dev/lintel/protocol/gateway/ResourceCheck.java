package dev.lintel.protocol.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.input.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.web.util.UriUtils;

/**
 * What a proxy says about resources, which decides on API keys that are limited to some. Unlike a
 * demand it can let a key through, so it is read only from where the caller cannot write.
 *
 * @param named the resources that the request is about
 * @param checkedByApi whether the API reads them from the forwarded header
 */
record ResourceCheck(List<String> named, boolean checkedByApi) {
  static final String RESOURCE = "resource";
  static final String CHECKED = "api_checks_resources";

  /** For nginx and Traefik, which pass on the caller's headers, and perhaps their form. */
  static ResourceCheck inQuery(HttpServletRequest request) {
    String query = Objects.requireNonNullElse(request.getQueryString(), "");
    return of(values(query, RESOURCE), values(query, CHECKED));
  }

  /** For Envoy, which passes on the caller's query, and only the headers that it is told to. */
  static ResourceCheck inHeaders(HttpServletRequest request) {
    return of(
        Collections.list(request.getHeaders("X-Require-Resource")),
        Collections.list(request.getHeaders("X-Api-Checks-Resources")));
  }

  /** A resource can have spaces, and characters that a header cannot. */
  static String asHeader(List<String> resources) {
    return resources.stream()
        .map(resource -> UriUtils.encode(resource, UTF_8))
        .collect(Collectors.joining(" "));
  }

  /** A token or key that lists no resources may use all of them. */
  void require(List<String> held) {
    if (held.isEmpty()) {
      return;
    } else if (!held.containsAll(named)) {
      throw refusal("The API key lacks the resource that this needs.");
    } else if (named.isEmpty() && !checkedByApi) {
      throw refusal(
          "The API key is kept to some resources. The proxy must name one, or say that the API checks them.");
    }
  }

  private static ResourceCheck of(List<String> named, List<String> checked) {
    if (checked.size() > 1 || !List.of("", "true", "false").containsAll(checked)) {
      throw Problem.invalidRequest(CHECKED + " must be true or false, and be given only once.");
    }
    return new ResourceCheck(
        named.stream().filter(value -> !value.isEmpty()).map(ResourceCheck::decode).toList(),
        checked.contains("true"));
  }

  private static List<String> values(String query, String name) {
    return Stream.of(query.split("&"))
        .filter(pair -> pair.startsWith(name + "="))
        .map(pair -> pair.substring(name.length() + 1))
        .toList();
  }

  private static String decode(String value) {
    try {
      return URLDecoder.decode(value, UTF_8);
    } catch (IllegalArgumentException e) {
      throw Problem.invalidRequest("A resource must be percent-encoded.");
    }
  }

  private static Problem refusal(String detail) {
    return new Problem(
        403,
        "insufficient_scope",
        detail,
        Map.of("WWW-Authenticate", "Bearer error=\"insufficient_scope\""));
  }
}
