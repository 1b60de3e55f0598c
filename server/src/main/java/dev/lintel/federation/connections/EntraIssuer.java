package dev.lintel.federation.connections;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An issuer of Entra ID's v2.0 endpoints.
 *
 * @param directory a directory's id, or common, organizations or consumers
 */
public record EntraIssuer(String authority, String directory) {
  /** The directory of all personal Microsoft accounts. */
  public static final String PERSONAL = "9188040d-6c67-4c5b-b112-36a304b66dad";

  /** Entra writes this in place of the directory in what holds for several. */
  public static final String ANY = "{tenantid}";

  private static final Pattern FORM = Pattern.compile("(.+)/([^/]+)/v2\\.0");

  public static Optional<EntraIssuer> of(String issuer) {
    Matcher parts = FORM.matcher(issuer);
    return parts.matches()
        ? Optional.of(new EntraIssuer(parts.group(1), parts.group(2).toLowerCase(Locale.ROOT)))
        : Optional.empty();
  }

  /** Whether tokens name another directory than this issuer does. */
  public boolean standsForOthers() {
    return Set.of("common", "organizations", "consumers").contains(directory);
  }

  /** Whether strangers can have accounts there. */
  public boolean isShared() {
    return standsForOthers() || directory.equals(PERSONAL);
  }

  public boolean covers(String tid) {
    return switch (directory) {
      case "common" -> true;
      case "organizations" -> !tid.equals(PERSONAL);
      case "consumers" -> tid.equals(PERSONAL);
      default -> tid.equals(directory);
    };
  }

  /** The issuer that its discovery document has. */
  public String discovered() {
    return forDirectory(
        directory.equals("consumers") ? PERSONAL : standsForOthers() ? ANY : directory);
  }

  public String forDirectory(String tid) {
    return authority + "/" + tid + "/v2.0";
  }
}
