package dev.lintel.directory.clients;

import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The scopes that mean something to Lintel itself. */
public final class Scopes {
  public static final String OPENID = "openid";
  public static final String OFFLINE_ACCESS = "offline_access";
  public static final String PERMISSIONS = "permissions";
  public static final String ADMIN = "lintel:admin";
  public static final String ACCOUNT = "lintel:account";
  public static final String INSURANCE = "health.insurance";

  /**
   * These are about a person. A machine token has none, except permissions if its client holds
   * roles.
   */
  public static final List<String> PERSONAL =
      List.of(
          OPENID, "profile", "email", "phone", "address", OFFLINE_ACCESS, PERMISSIONS, INSURANCE);

  /** These open Lintel's own API. */
  public static final List<String> OWN_API = List.of(ADMIN, ACCOUNT, "lintel:audit");

  private static final Pattern SCOPE = Pattern.compile("[!#-+\\--\\[\\]-~]{1,200}");

  private Scopes() {}

  /** The values of a request's {@code scope}. No name has a comma, so one can only separate. */
  public static Set<String> requested(@Nullable String text) {
    return Formats.words(text == null ? null : text.replace(',', ' '));
  }

  /** Whether it has the prefix of those that open Lintel's own API. */
  public static boolean isReserved(String scope) {
    return scope.startsWith("lintel:");
  }

  /** Whether the text is one scope that {@link #checked} would let a client have. */
  public static boolean isName(String text) {
    return SCOPE.matcher(text).matches();
  }

  /** RFC 6749 3.3, less the comma: it is nearly always a mistaken separator. */
  public static String checked(String text) {
    for (String word : Formats.words(text)) {
      if (!SCOPE.matcher(word).matches()) {
        throw new IllegalArgumentException(
            "must be ASCII names separated by spaces, without commas, quotes or backslashes");
      }
      if (isReserved(word) && !OWN_API.contains(word)) {
        throw new IllegalArgumentException(
            "may start with \"lintel:\" only as " + String.join(" or ", OWN_API));
      }
    }
    return text;
  }
}
