package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.lintel.standins.Ports;
import jakarta.mail.Message;
import jakarta.mail.MessagingException;
import jakarta.mail.Multipart;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real SMTP server on loopback (GreenMail), and what it has received. */
public final class Mailbox implements AutoCloseable {
  public record Received(
      String id, String from, String to, String subject, String text, String html) {
    public String link() {
      Matcher link = Pattern.compile("http\\S+").matcher(text);
      assertThat(link.find()).as(text).isTrue();
      return link.group();
    }

    public String code() {
      Matcher digits = Pattern.compile("\\b\\d{6}\\b").matcher(text);
      assertThat(digits.find()).as(text).isTrue();
      return digits.group();
    }
  }

  private final int port = Ports.next();
  private final Map<String, Integer> taken = new ConcurrentHashMap<>();

  /** Tests poll, and reading every mail anew each time is slow. */
  private final Map<MimeMessage, Received> read = new ConcurrentHashMap<>();

  private GreenMail server;

  public Mailbox start() {
    ServerSetup setup = new ServerSetup(port, "127.0.0.1", ServerSetup.PROTOCOL_SMTP);
    setup.setServerStartupTimeout(20_000);
    server = new GreenMail(setup);
    server.start();
    server.setUser("lintel@mail.example", "lintel", "p@ss word");
    return this;
  }

  public int port() {
    return port;
  }

  public Installation configure(Installation installation) {
    return installation
        .with("LINTEL_SMTP_URL", "smtp://lintel:p%40ss%20word@127.0.0.1:" + port)
        .with("LINTEL_MAIL_FROM", "login@id.example");
  }

  /** Waits for the first mail to this address that has not been taken yet. */
  public Received next(String to) {
    int index = taken.merge(to, 1, Integer::sum) - 1;
    Together.eventually("mail to " + to + " arrives", () -> all(to).size() > index);
    return all(to).get(index);
  }

  /** Passes over the mails whose subject and text lack these words. */
  public Received next(String to, String words) {
    return Stream.generate(() -> next(to))
        .filter(mail -> (mail.subject() + mail.text()).contains(words))
        .findFirst()
        .orElseThrow();
  }

  public List<Received> all(String to) {
    return Stream.of(server.getReceivedMessages())
        .map(message -> read.computeIfAbsent(message, Mailbox::read))
        .filter(mail -> mail.to().equals(to))
        .toList();
  }

  @Override
  public void close() {
    server.stop();
  }

  private static Received read(MimeMessage message) {
    try {
      Multipart parts = (Multipart) message.getContent();
      assertThat(parts.getContentType()).startsWith("multipart/alternative");
      assertThat(message.getAllRecipients()).hasSize(1);
      return new Received(
          message.getMessageID(),
          ((InternetAddress) message.getFrom()[0]).toUnicodeString(),
          message.getRecipients(Message.RecipientType.TO)[0].toString(),
          message.getSubject(),
          (String) parts.getBodyPart(0).getContent(),
          (String) parts.getBodyPart(1).getContent());
    } catch (MessagingException | IOException e) {
      throw new AssertionError(e);
    }
  }
}
