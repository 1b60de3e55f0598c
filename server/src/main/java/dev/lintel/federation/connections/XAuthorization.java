package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.net.URI;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The header that gematik's own provider demands in the test environments. Its value is an entry's
 * secret, and is never part of its definition.
 */
public final class XAuthorization {
  public static final String HEADER = "X-Authorization";

  private static final String FIELD = "x_authorization";
  private static final String GEMATIK = ".dev.gematik.solutions";

  private XAuthorization() {}

  /**
   * Gematik's test hosts, and the host of a master that the operator has put in gematik's place.
   */
  public static boolean goesTo(Federation federation, String url) {
    URI uri = URI.create(url);
    String host = requireNonNullElse(uri.getHost(), "").toLowerCase(Locale.ROOT);
    String master = federation.federationMaster();
    return !isProduction(federation)
        && ((host.endsWith(GEMATIK) && "https".equals(uri.getScheme()))
            || (master != null && host.equalsIgnoreCase(URI.create(master).getHost())));
  }

  static Optional<String> read(Fields fields, Federation federation) {
    if (fields.has(FIELD) && isProduction(federation)) {
      fields.reject(FIELD, "is for the test environments, and not for PU");
    }
    return fields.optional(
        FIELD, Formats.matching("[ -~]{1,2000}", "must be 1 to 2,000 ASCII characters"));
  }

  /** Otherwise changing the master would be a way to read it. */
  static boolean isKept(@Nullable Federation before, Federation after) {
    return before != null
        && Objects.equals(before.federationMaster(), after.federationMaster())
        && !isProduction(after);
  }

  /** Not that of a client secret, which an entry may still hold from an earlier type. */
  static String sealingContext(Provider provider) {
    return FIELD + " " + provider.key();
  }

  private static boolean isProduction(Federation federation) {
    return "PU".equals(federation.environment());
  }
}
