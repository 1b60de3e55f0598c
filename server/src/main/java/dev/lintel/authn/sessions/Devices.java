package dev.lintel.authn.sessions;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says where a sign-in came from. All but the address is only the browser's own word. */
public final class Devices {
  // The first match wins: each browser also names those that it descends from.
  private static final List<Map.Entry<String, String>> BROWSERS =
      List.of(
          Map.entry("Edg", "Edge"),
          Map.entry("OPR/", "Opera"),
          Map.entry("SamsungBrowser/", "Samsung Internet"),
          Map.entry("Firefox/", "Firefox"),
          Map.entry("FxiOS/", "Firefox"),
          Map.entry("Chrome/", "Chrome"),
          Map.entry("CriOS/", "Chrome"),
          Map.entry("Safari/", "Safari"));
  private static final List<Map.Entry<String, String>> SYSTEMS =
      List.of(
          Map.entry("iPhone", "iPhone"),
          Map.entry("iPad", "iPad"),
          Map.entry("Android", "Android"),
          Map.entry("CrOS", "ChromeOS"),
          Map.entry("Windows", "Windows"),
          Map.entry("Macintosh", "macOS"),
          Map.entry("Linux", "Linux"));

  private Devices() {}

  public static Map<String, String> describe(Grant grant) {
    AssertedSignIn source =
        requireNonNullElse(
            grant.vouched(),
            new AssertedSignIn(null, grant.origin().address(), grant.origin().userAgent(), null));
    Map<String, String> members = new LinkedHashMap<>();
    String agent = requireNonNullElse(source.userAgent(), "");
    members.put("device", requireNonNullElse(source.device(), name(agent)));
    members.put("ip_address", requireNonNullElse(source.ipAddress(), ""));
    members.put("user_agent", agent);
    return members;
  }

  static String name(@Nullable String userAgent) {
    String agent = requireNonNullElse(userAgent, "");
    return Stream.concat(first(BROWSERS, agent), first(SYSTEMS, agent))
        .reduce((browser, system) -> browser + " on " + system)
        .orElse("unknown");
  }

  private static Stream<String> first(List<Map.Entry<String, String>> marks, String agent) {
    return marks.stream()
        .filter(mark -> agent.contains(mark.getKey()))
        .limit(1)
        .map(Map.Entry::getValue);
  }
}
