package dev.lintel.base.messaging;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what a mail server says. */
final class SmtpReplies {
  /** What an id of a mail looks like, Lintel's or a relay's, without a domain. */
  static final String ID = "[\\w.+=/$-]{10,200}";

  /** RFC 3463: the recipient's address is bad, or the mail is too big or cannot be encoded. */
  private static final Pattern HOPELESS =
      Pattern.compile(
          "(?i)5\\d\\d[ -]5\\.(1\\.([1236]|10)|2\\.3|3\\.4|6\\.\\d+)\\b|552 .*too (long|large|big)");

  /** Later in the dialogue, Microsoft 365 says the same about the sender's mailbox. */
  private static final Pattern NO_MAILBOX =
      Pattern.compile(
          "(?i)5\\d\\d[ -](5\\.2\\.[12]\\b|(?!.*sender).*("
              + "(no such|unknown|invalid) (user|recipient|mailbox)|user unknown|mailbox unavailable))");

  /** As Amazon SES, Postfix, Exim and Microsoft 365 put it. Gmail's number is only the time. */
  private static final Pattern ACCEPTED =
      Pattern.compile(
          "(?i)250 (?:2[\\d.]+ )?ok:? +(?:queued as |id=)?<?(" + ID + ")(?:[@>]|\\s*$)");

  private SmtpReplies() {}

  /**
   * Whether a refusal shows that the mail can never arrive. A 5xx alone does not: providers also
   * answer so for a quota that is used up, and for a set-up that the operator can mend.
   */
  static boolean isFinal(String reply, boolean toRecipientCommand) {
    return HOPELESS.matcher(reply).lookingAt()
        || (toRecipientCommand && NO_MAILBOX.matcher(reply).lookingAt());
  }

  /** The id under which the server has accepted a mail, if it names one. */
  static Optional<String> relayId(String reply) {
    Matcher accepted = ACCEPTED.matcher(reply);
    return accepted.lookingAt() ? Optional.of(accepted.group(1)) : Optional.empty();
  }
}
