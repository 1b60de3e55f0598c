package dev.lintel.base.config;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Secret;
import dev.lintel.base.input.Urls;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where mail is handed in, how the connection is protected, and as whom. Prints no password. */
public record SmtpUrl(
    String host,
    int port,
    Protection protection,
    @Nullable String user,
    @Nullable Secret password) {
  private static final Pattern FORM =
      Pattern.compile("(smtps?)://(?:([^:/]+):(.*)@)?([\\w.-]+)(?::(\\d{1,5}))?/?(\\?tls=off)?");

  public enum Protection {
    TLS,
    STARTTLS,
    NONE
  }

  static SmtpUrl parse(String text) {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "must look like smtp://user:password@host:587 or smtps://user:password@host:465");
    }
    boolean implicit = parts.group(1).equals("smtps");
    String host = parts.group(4);
    boolean plain = parts.group(6) != null || host.equals("localhost") || host.equals("127.0.0.1");
    Protection protection = plain ? Protection.NONE : Protection.STARTTLS;
    return new SmtpUrl(
        host,
        Formats.number(1, 65535)
            .apply(requireNonNullElse(parts.group(5), implicit ? "465" : "587")),
        implicit ? Protection.TLS : protection,
        parts.group(2) == null ? null : Urls.decodeCredential(parts.group(2)),
        parts.group(3) == null ? null : new Secret(Urls.decodeCredential(parts.group(3))));
  }
}
