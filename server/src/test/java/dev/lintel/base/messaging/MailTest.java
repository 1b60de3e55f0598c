package dev.lintel.base.messaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.OpenApi;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class MailTest extends ServerTest {
  private static final String BOUNCES = "/api/v1/messages/bounces";

  private final User user = User.fresh();

  private Reply list(String query) {
    Reply reply =
        node.get(
            "/api/v1/messages?" + query,
            "Authorization",
            "Bearer " + node.app("ops").machineToken().tokens().access());
    return OpenApi.conforming(node, "get", "/api/v1/messages", reply);
  }

  private Reply bounce(String token, String id) {
    String body = Json.write(Map.of("message_id", id, "reason", "550 mailbox full"));
    return OpenApi.conforming(
        node,
        "post",
        BOUNCES,
        node.post(
            BOUNCES, body, "Authorization", "Bearer " + token, "Content-Type", "application/json"));
  }

  @Test
  void aMailComesInThePersonsLanguageAndTheTenantsNameWhichStaysText() {
    String name = "<i>Grün</i> & \"Co\", x@evil.example";
    node.apply("tenants: [{slug: mailing, name: '" + name + "'}]");
    node.apply(user.manifest("locale: de-AT"));

    shop.open(browser, "tenant", "mailing")
        .follow("Forgot password?")
        .submit("username", user.email());

    Mailbox.Received mail = mailbox.next(user.email());
    assertThat(mail.subject()).isEqualTo("Ihr Passwort für " + name + " zurücksetzen");
    assertThat(mail.from()).contains("Grün").endsWith("<login@id.example>");
    assertThat(mail.text()).contains("Er gilt 15 Minuten.", name);
    assertThat(mail.html())
        .contains("lang=\"de\"", mail.code(), "&lt;i&gt;Grün")
        .doesNotContain("<i>");
  }

  @Test
  void whatIsRolledBackIsNotSentAndTwoNodesSendTheRestOnce() {
    Database server = node.application().service(Database.class);
    Outbox outbox = node.application().service(Outbox.class);
    Message letter = Message.notice("password_changed", user.email(), "", null);
    server.rehearse(
        () -> {
          outbox.send(letter);
          return true;
        });

    server.inTransaction(() -> IntStream.range(0, 20).forEach(i -> outbox.send(letter)));

    Together.eventually(
        "all are sent",
        () ->
            database.count(
                    "messages where recipient = ? and state = 'sent' and content is null",
                    user.email())
                == 20);
    assertThat(mailbox.all(user.email()))
        .hasSize(20)
        .extracting(Mailbox.Received::id)
        .doesNotHaveDuplicates();
  }

  @Test
  void aProviderReportsABounceWithItsOwnToken() {
    shop.open(browser, "prompt", "create").submit("email", user.email());
    String id = mailbox.next(user.email()).id();

    assertThat(bounce("x".repeat(32), id).status()).isEqualTo(401);
    assertThat(bounce(node.app("ops").machineToken().tokens().access(), id).status())
        .isEqualTo(401);
    assertThat(bounce(Fixture.SECRET, UUID.randomUUID().toString()).status()).isEqualTo(404);
    assertThat(bounce(Fixture.SECRET, "nonsense").text("code")).isEqualTo("validation_failed");
    for (int i = 0; i < 2; i++) {
      assertThat(bounce(Fixture.SECRET, id).json())
          .containsEntry("state", "bounced")
          .containsEntry("to", user.email());
    }

    assertThat(list("state=bounced").body()).contains(user.email(), "550 mailbox full");
    assertThat(list("state=decoy").status()).isEqualTo(400);
    assertThat(node.get("/api/v1/messages", "Authorization", "Bearer " + Fixture.SECRET).status())
        .isEqualTo(401);
  }

  @Test
  void anAddressThatCanNeverWorkFailsVisiblyAtOnce() {
    // A stored one, whose label mixes the directions of writing and so has no form in the DNS.
    node.apply(user.manifest(""));
    database.update(
        "update users set email = ? where username = ?",
        user.username() + "@aא.example",
        user.username());
    shop.open(browser).follow("Forgot password?").submit("username", user.username());

    Together.eventually(
        "it has failed", () -> list("state=failed").body().contains(user.username() + "@"));
    assertThat(list("state=failed").body()).contains("The domain is not a valid name.");
  }

  @Test
  void devShowsItsMailAsAPageAndAsJson() {
    try (Installation dev = new Installation().with("LINTEL_REGISTRATION", "open")) {
      Node own = dev.start();
      for (String to : List.of("first@example.com", "second@example.com")) {
        own.app("shop").open(own.browser(), "prompt", "create").submit("email", to);
      }

      Together.eventually(
          "both are out", () -> own.get("/dev/mail").body().contains("To second@example.com"));

      JsonNode items =
          Json.MAPPER
              .readTree(own.get("/dev/mail", "Accept", "application/json").body())
              .path("items");
      assertThat(items.findValuesAsString("to"))
          .containsExactly("second@example.com", "first@example.com");
      assertThat(items.get(0).propertyNames()).containsExactly("to", "subject", "text");
      assertThatThrownBy(dev::start)
          .as("outside dev")
          .hasStackTraceContaining("needs LINTEL_SMTP_URL");
    }
    assertThat(otherNode.get("/dev/mail").status()).isEqualTo(404);
  }
}
