package dev.lintel.base.messaging;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.config.SmtpUrl;
import dev.lintel.base.input.Domains;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeBodyPart;
import jakarta.mail.internet.MimeMessage;
import jakarta.mail.internet.MimeMultipart;
import java.io.UnsupportedEncodingException;
import java.text.Normalizer;
import java.time.Clock;
import java.util.Date;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPTransport;
import org.springframework.core.NestedExceptionUtils;

/** Hands a mail to the operator's mail server. */
final class Smtp {
  private static final String TIMEOUT_MILLIS = "10000";

  private final SmtpUrl url;
  private final InternetAddress from;
  private final Clock clock;

  Smtp(SmtpUrl url, InternetAddress from, Clock clock) {
    this.url = url;
    this.from = from;
    this.clock = clock;
  }

  /**
   * The id goes into the Message-ID, by which a bounce is reported and a repeat is known. Some
   * relays put an id of their own in its place, so that is returned.
   */
  Optional<String> send(UUID id, Mail mail) throws Undelivered {
    try {
      return SmtpReplies.relayId(transmit(id, mail));
    } catch (MessagingException e) {
      throw new Undelivered(reason(e), isPermanent(e));
    }
  }

  private String transmit(UUID id, Mail mail) throws MessagingException {
    InternetAddress to = recipient(mail.to());
    Session session = session(!US_ASCII.newEncoder().canEncode(to.getAddress()));
    MimeMessage message = new MimeMessage(session);
    message.setFrom(sender(mail));
    message.setRecipient(Message.RecipientType.TO, to);
    message.setSubject(mail.subject(), UTF_8.name());
    message.setSentDate(Date.from(clock.instant()));
    message.setHeader("Auto-Submitted", "auto-generated"); // RFC 3834: no out-of-office replies
    message.setHeader("X-Lintel-Message-Id", id.toString());
    message.setContent(
        new MimeMultipart("alternative", part(mail.text(), "plain"), part(mail.html(), "html")));
    message.saveChanges();
    message.setHeader(
        "Message-ID", "<" + id + from.getAddress().substring(from.getAddress().indexOf('@')) + ">");
    try (SMTPTransport transport = (SMTPTransport) session.getTransport("smtp")) {
      transport.connect(
          url.host(),
          url.port(),
          url.user(),
          url.password() == null ? null : url.password().value());
      transport.sendMessage(message, message.getAllRecipients());
      return transport.getLastServerResponse();
    }
  }

  private static boolean isPermanent(MessagingException failure) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
    return cause instanceof AddressException
        || (cause instanceof SMTPAddressFailedException
            && SmtpReplies.isFinal(reason(failure), true))
        || (cause instanceof SMTPSendFailedException
            && SmtpReplies.isFinal(reason(failure), false));
  }

  private static String reason(MessagingException failure) {
    String reason =
        String.valueOf(NestedExceptionUtils.getMostSpecificCause(failure).getMessage())
            .replaceAll("\\p{Cc}+", " ")
            .strip();
    return reason.substring(0, Math.min(reason.length(), 500));
  }

  private Session session(boolean internationalAddress) {
    Properties settings = new Properties();
    for (String name : List.of("connectiontimeout", "timeout", "writetimeout")) {
      settings.setProperty("mail.smtp." + name, TIMEOUT_MILLIS);
    }
    String startTls = Boolean.toString(url.protection() == SmtpUrl.Protection.STARTTLS);
    settings.setProperty("mail.smtp.starttls.enable", startTls);
    settings.setProperty("mail.smtp.starttls.required", startTls);
    settings.setProperty(
        "mail.smtp.ssl.enable", Boolean.toString(url.protection() == SmtpUrl.Protection.TLS));
    settings.setProperty("mail.smtp.ssl.checkserveridentity", "true");
    // Named outright, or the library would ask the DNS for this machine's name.
    settings.setProperty("mail.from", from.getAddress());
    settings.setProperty(
        "mail.smtp.localhost", from.getAddress().substring(from.getAddress().indexOf('@') + 1));
    // RFC 6531, which not every server speaks, so only where it is needed.
    settings.setProperty("mail.mime.allowutf8", Boolean.toString(internationalAddress));
    return Session.getInstance(settings);
  }

  private InternetAddress sender(Mail mail) {
    try {
      return new InternetAddress(
          from.getAddress(),
          requireNonNullElse(from.getPersonal(), mail.senderName()),
          UTF_8.name());
    } catch (UnsupportedEncodingException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Sign-in treats full-width characters as their ASCII forms, so the mail must go to the ASCII
   * address.
   */
  private static InternetAddress recipient(String stored) throws AddressException {
    String address = Normalizer.normalize(stored, Normalizer.Form.NFKC);
    int at = address.lastIndexOf('@') + 1;
    String domain =
        Domains.ascii(address.substring(at))
            .orElseThrow(() -> new AddressException("The domain is not a valid name."));
    return new InternetAddress(address.substring(0, at) + domain, true);
  }

  private static MimeBodyPart part(String content, String subtype) throws MessagingException {
    MimeBodyPart part = new MimeBodyPart();
    part.setText(content, UTF_8.name(), subtype);
    return part;
  }
}
