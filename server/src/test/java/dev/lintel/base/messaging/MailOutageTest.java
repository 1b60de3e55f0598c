package dev.lintel.base.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.Screen;
import dev.lintel.testing.TestDatabase;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MailOutageTest {
  @Test
  void mailWaitsSealedThroughAnOutageAndARestartOrFailsVisiblyWhenItIsOfNoMoreUse(
      @TempDir Path theme) throws IOException {
    Files.createDirectories(theme.resolve("messages"));
    Files.createDirectories(theme.resolve("templates"));
    Files.writeString(
        theme.resolve("messages/en.properties"),
        "mail.recovery.subject=Code {1}\\r\\nBcc: x@example.com");
    Files.writeString(theme.resolve("templates/mail-recovery.txt"), "Ours: [(${code})]");
    Mailbox mailbox = new Mailbox();
    try (Installation installation =
        mailbox
            .configure(new Installation())
            .with("LINTEL_THEME", theme.toString())
            .with("LINTEL_MAIL_FROM", "Acme <id@acme.example>")) {
      TestDatabase database = installation.database;
      Node node = installation.start();
      Function<User, Screen> forgets =
          user ->
              node.app("shop")
                  .open(node.browser())
                  .follow("Forgot")
                  .submit("username", user.email());
      User early = node.user();
      User late = node.user();
      assertThat(node.app("shop").open(node.browser(), "prompt", "create").error())
          .as("registration is off")
          .isEqualTo("invalid_request");

      assertThat(forgets.apply(early).title()).isEqualTo("Enter your code");
      installation.clock.advance(Duration.ofMinutes(14));
      assertThat(forgets.apply(late).title()).isEqualTo("Enter your code");
      Together.eventually(
          "both have been tried",
          () -> database.count("messages where last_error is not null") == 2);
      String dump =
          String.join(
              "",
              database.column(
                  "select encode(content, 'escape') from messages where content is not null"));
      node.application().close();
      installation.clock.advance(Duration.ofMinutes(3));

      try (Mailbox running = mailbox.start()) {
        installation.start();

        Mailbox.Received mail = running.next(late.email());
        assertThat(mail.from()).isEqualTo("Acme <id@acme.example>");
        assertThat(mail.subject()).isEqualTo("Code " + mail.code() + " Bcc: x@example.com");
        assertThat(mail.text().strip()).isEqualTo("Ours: " + mail.code());
        assertThat(dump).isNotEmpty().doesNotContain(mail.code());
        Together.eventually(
            "the early one has failed",
            () -> database.count("messages where state = 'failed' and content is null") == 1);
        assertThat(running.all(early.email())).isEmpty();
      }
    }
  }
}
