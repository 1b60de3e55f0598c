package dev.lintel.federation.connections;

import dev.lintel.base.outbound.Outbound;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A sign-in through a provider that did not work. The person is told its reason, and the log its
 * message.
 */
public final class UpstreamFailure extends RuntimeException {
  private static final String DOWN = "down";

  private final String reason;

  /** The {@code reason} ends the key of a text that starts with {@code setback.provider_}. */
  public UpstreamFailure(String reason, String message) {
    super(printable(message), null, false, false);
    this.reason = reason;
  }

  public static UpstreamFailure down(String message) {
    return new UpstreamFailure(DOWN, message);
  }

  public static UpstreamFailure wrong(String message) {
    return new UpstreamFailure("wrong", message);
  }

  /** Quotes no more of the answer than its error code, since the rest may hold a token. */
  public static UpstreamFailure unexpected(String what, Outbound.Answer answer) {
    Matcher error = Pattern.compile("\"error\"\\s*:\\s*\"([\\w.-]{1,60})\"").matcher(answer.text());
    String message =
        what + " answered " + answer.status() + (error.find() ? " " + error.group(1) : "");
    return answer.status() >= 500 || answer.status() == 429 ? down(message) : wrong(message);
  }

  public String reason() {
    return reason;
  }

  public boolean isOutage() {
    return reason.equals(DOWN);
  }

  /** Parts of it are the provider's own words. */
  private static String printable(String message) {
    return message
        .substring(0, Math.min(message.length(), 500))
        .replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
