package dev.lintel.base.web;

import dev.lintel.base.input.Problem;
import dev.lintel.base.telemetry.Secrets;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.web.servlet.HandlerMapping;

/** Reads query and form parameters by the rules of RFC 6749 3.1. */
public final class Parameters {
  /** Those of the protocol that may be repeated (RFC 8707 2, RFC 8693 2.1). */
  public static final List<String> TARGETS = List.of("resource", "audience");

  private static final int LONGEST_QUOTED = 200;
  private static final int MOST_QUOTED = 5;

  private Parameters() {}

  /** An empty value counts as absent. Two are refused, unless they are the same. */
  public static Optional<String> find(HttpServletRequest request, String name) {
    List<String> values = several(request, name);
    if (values.size() > 1) {
      throw Problem.invalidRequest(repeated(name));
    }
    return values.stream().findFirst();
  }

  /** All that have a value, under the same rules as {@link #find}. */
  public static Map<String, String> all(HttpServletRequest request) {
    return allBut(request, List.of());
  }

  /** The same for the protocol, without the {@link #TARGETS}. */
  public static Map<String, String> allButTargets(HttpServletRequest request) {
    return allBut(request, TARGETS);
  }

  /** The values of one that may be repeated. */
  public static List<String> several(HttpServletRequest request, String name) {
    String[] values = request.getParameterValues(name);
    if (values == null) {
      return List.of();
    }
    return values.length == 1 && !values[0].isEmpty()
        ? List.of(values[0])
        : Stream.of(values).filter(value -> !value.isEmpty()).distinct().toList();
  }

  /** All of them, with empty and repeated values too. */
  public static Map<String, List<String>> asSent(HttpServletRequest request) {
    Map<String, List<String>> values = new HashMap<>();
    request.getParameterMap().forEach((name, all) -> values.put(name, List.of(all)));
    return values;
  }

  /** The path variables of the route that has matched. */
  public static Map<String, String> inPath(HttpServletRequest request) {
    Map<String, String> values = new HashMap<>();
    if (request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE)
        instanceof Map<?, ?> variables) {
      variables.forEach((name, value) -> values.put((String) name, (String) value));
    }
    return values;
  }

  /**
   * A caller's value, for a message. It is cut short and has no spaces, so that a stranger's link
   * cannot put a sentence on a page. An address loses its user and its query. Never pass what may
   * be a credential.
   */
  public static String excerpt(String value) {
    String clean =
        Secrets.removeFrom(value)
            .replaceFirst("(?s)([?#]).+", "$1...")
            .replaceFirst("://[^/]*@", "://...@");
    String start = clean.substring(0, Math.min(clean.length(), LONGEST_QUOTED));
    return start.replace(" ", "%20").replaceAll("[^!#-&(-\\[\\]-~]", "?")
        + (clean.length() > LONGEST_QUOTED ? "..." : "");
  }

  /** The {@link #excerpt} in quotes. */
  public static String quoted(String value) {
    return "'" + excerpt(value) + "'";
  }

  /** A few of these, in the order of the alphabet. */
  public static String quoted(Collection<String> values) {
    return values.stream()
            .sorted()
            .limit(MOST_QUOTED)
            .map(Parameters::quoted)
            .collect(Collectors.joining(", "))
        + (values.size() > MOST_QUOTED ? " and " + (values.size() - MOST_QUOTED) + " more" : "");
  }

  public static String repeated(String name) {
    return describe(name) + " was sent more than once.";
  }

  private static Map<String, String> allBut(HttpServletRequest request, List<String> skipped) {
    Map<String, String> all = new LinkedHashMap<>();
    for (String name : request.getParameterMap().keySet()) {
      if (!skipped.contains(name)) {
        find(request, name).ifPresent(value -> all.put(name, value));
      }
    }
    return all;
  }

  /** Names a parameter in a message, unless the name is such that it could be anything. */
  public static String describe(String name) {
    return name.matches("[\\w.-]{1,40}") ? "The parameter " + name : "A parameter";
  }
}
