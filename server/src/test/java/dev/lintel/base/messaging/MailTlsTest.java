package dev.lintel.base.messaging;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.config.SmtpUrl;
import dev.lintel.base.config.SmtpUrl.Protection;
import dev.lintel.base.input.Secret;
import dev.lintel.testing.Certified;
import dev.lintel.testing.Mailbox;
import jakarta.mail.internet.InternetAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Clock;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** GreenMail has no STARTTLS, so a relay in front of it speaks both kinds of TLS. */
class MailTlsTest {
  private static final Mailbox MAILBOX = new Mailbox();
  private static Certified authority;
  private static SSLContext usual;

  private final String to = UUID.randomUUID() + "@example.com";
  private final List<String> inTheClear = new CopyOnWriteArrayList<>();

  @BeforeAll
  static void trustOurAuthority() throws Exception {
    MAILBOX.start();
    authority = Certified.selfSigned("CN=Mail authority");
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(authority.trustStore());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    usual = SSLContext.getDefault();
    SSLContext.setDefault(context);
  }

  @AfterAll
  static void stop() {
    SSLContext.setDefault(usual);
    MAILBOX.close();
  }

  @ParameterizedTest
  @EnumSource(names = {"TLS", "STARTTLS"})
  void mailAndPasswordTravelEncrypted(Protection protection) throws Exception {
    send(protection, authority.issue("CN=Mail", "localhost", 30));

    assertThat(MAILBOX.next(to).text()).isEqualTo("Text");
    assertThat(inTheClear).isSubsetOf("EHLO", "STARTTLS");
  }

  @ParameterizedTest
  @EnumSource(names = {"TLS", "STARTTLS"})
  void aCertificateForAnotherHostOrByAnotherAuthorityGetsNothing(Protection protection)
      throws Exception {
    Certified misnamed = authority.issue("CN=Mail", "mail.example", 30);
    Certified foreign = Certified.selfSigned("CN=Stranger").issue("CN=Mail", "localhost", 30);

    assertThatThrownBy(() -> send(protection, misnamed))
        .isInstanceOf(Undelivered.class)
        .hasMessageContaining("localhost");
    assertThatThrownBy(() -> send(protection, foreign))
        .isInstanceOf(Undelivered.class)
        .hasMessageContaining("certification path");
    assertThat(MAILBOX.all(to)).isEmpty();
  }

  @Test
  void aServerThatDoesNotOfferStartTlsGetsNoPasswordAndIsTriedAgain() {
    assertThatThrownBy(() -> send(Protection.STARTTLS, null))
        .hasMessageContaining("STARTTLS")
        .isInstanceOfSatisfying(
            Undelivered.class, failure -> assertThat(failure.isPermanent()).isFalse());
    assertThat(inTheClear).containsExactly("EHLO");
  }

  private void send(Protection protection, Certified shown) throws Exception {
    SSLSocketFactory tls = shown == null ? null : authority.sockets(shown);
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      inBackground(() -> relay(listener.accept(), protection, tls));
      new Smtp(
              new SmtpUrl(
                  "localhost",
                  listener.getLocalPort(),
                  protection,
                  "lintel",
                  new Secret("p@ss word")),
              new InternetAddress("login@id.example"),
              Clock.systemUTC())
          .send(UUID.randomUUID(), new Mail(to, "Lintel", "Subject", "Text", "<p>Text"));
    }
  }

  private void relay(Socket plain, Protection protection, SSLSocketFactory tls) throws IOException {
    try (plain;
        Socket server = new Socket(InetAddress.getLoopbackAddress(), MAILBOX.port())) {
      if (protection == Protection.STARTTLS) {
        say(plain, line(server));
        String offer = tls == null ? "AUTH PLAIN" : "STARTTLS";
        while (!verb(plain).equals("STARTTLS")) {
          say(plain, "250-localhost\r\n250 " + offer);
        }
        say(plain, "220 Go ahead");
      }
      SSLSocket secure = (SSLSocket) tls.createSocket(plain, null, true);
      inBackground(() -> server.getInputStream().transferTo(secure.getOutputStream()));
      secure.getInputStream().transferTo(server.getOutputStream());
    }
  }

  private String verb(Socket client) throws IOException {
    String verb = line(client).split(" ", -1)[0];
    inTheClear.add(verb);
    return verb;
  }

  /** Unbuffered, since what follows may be TLS. */
  private static String line(Socket socket) throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next; (next = socket.getInputStream().read()) != '\n'; line.append((char) next)) {
      if (next < 0) {
        throw new IOException("The connection has ended");
      }
    }
    return line.toString().strip();
  }

  private static void say(Socket socket, String text) throws IOException {
    socket.getOutputStream().write((text + "\r\n").getBytes(US_ASCII));
  }

  private interface Talk {
    void run() throws IOException;
  }

  private static void inBackground(Talk talk) {
    new Thread(
            () -> {
              try {
                talk.run();
              } catch (IOException expected) {
                // The client hangs up on what it does not trust.
              }
            })
        .start();
  }
}
