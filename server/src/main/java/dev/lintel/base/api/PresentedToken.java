package dev.lintel.base.api;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Problem;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An access token or API key in the header Authorization (RFC 6750 2.1, RFC 9449 7.1). */
public record PresentedToken(String value, boolean withDpop) {
  private static final Pattern HEADER = Pattern.compile("(?i)(Bearer|DPoP) +(\\S+) *");

  public static Optional<PresentedToken> in(HttpServletRequest request) {
    Matcher header = HEADER.matcher(requireNonNullElse(request.getHeader("Authorization"), ""));
    return header.matches()
        ? Optional.of(new PresentedToken(header.group(2), header.group(1).equalsIgnoreCase("DPoP")))
        : Optional.empty();
  }

  public static Problem refusal(boolean dpop, String code, String detail) {
    return new Problem(
        401,
        code,
        detail,
        Map.of(
            "WWW-Authenticate",
            dpop
                ? "DPoP error=\"" + code + "\", algs=\"ES256 PS256\""
                : "Bearer error=\"" + code + "\""));
  }

  public Problem invalid(String detail) {
    return refusal(withDpop, "invalid_token", detail);
  }

  @Override
  public String toString() {
    return "Presented";
  }
}
