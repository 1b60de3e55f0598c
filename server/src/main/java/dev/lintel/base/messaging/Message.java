package dev.lintel.base.messaging;

import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Brand;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A mail to write, or if {@code to} is a phone number, a text message.
 *
 * @param kind names its texts ({@code mail.kind.subject}) and an operator's own templates
 * @param languages the preferred languages, best first, separated by spaces
 * @param sender the tenant in whose name it comes, or null for the product itself
 * @param link a page with a button; opening it must change nothing
 * @param validFor how long its code holds; after that it is not worth sending either
 * @param change the end of the key of a text {@code change.…}, which says what has happened
 */
public record Message(
    String kind,
    String to,
    String languages,
    @Nullable Brand sender,
    @Nullable Secret code,
    @Nullable Secret link,
    Duration validFor,
    @Nullable String change) {

  public static final String INVITATION = "invitation";

  public Message(
      String kind,
      String to,
      String languages,
      @Nullable Brand sender,
      @Nullable Secret code,
      @Nullable Secret link,
      Duration validFor) {
    this(kind, to, languages, sender, code, link, validFor, null);
  }

  /** One that tells of something, and has no code. */
  public static Message notice(String kind, String to, String languages, @Nullable Brand sender) {
    return new Message(kind, to, languages, sender, null, null, Duration.ofDays(1));
  }
}
