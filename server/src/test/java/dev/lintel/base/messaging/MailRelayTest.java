package dev.lintel.base.messaging;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Together;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The replies of Gmail, Amazon SES, Microsoft 365 and others, from a stand-in. */
class MailRelayTest {
  @AutoClose private static final RelayStandIn relay = new RelayStandIn();

  @AutoClose
  private static final Installation installation =
      new Installation()
          .with("LINTEL_SMTP_URL", relay.url())
          .with("LINTEL_MAIL_FROM", "login@id.example")
          .with("LINTEL_BOUNCE_TOKEN", Fixture.SECRET);

  private static final Node node = installation.start();

  @BeforeEach
  void reset() {
    installation.database.update("delete from messages");
    relay.replies.clear();
    relay.accepted.clear();
  }

  /** Returns after the first attempt. */
  private static UUID send() {
    Message notice = Message.notice("password_changed", "kim@example.com", "", null);
    Outbox outbox = node.application().service(Outbox.class);
    UUID id = node.application().service(Database.class).transaction(() -> outbox.send(notice));
    String tried = "messages where id = ? and (state = 'sent' or last_error is not null)";
    Together.eventually("it was tried", () -> installation.database.count(tried, id) == 1);
    return id;
  }

  private static List<String> inState(String state) {
    return Api.admin(node).get("/messages?state=" + state).each("id");
  }

  private static Reply bounce(String id) {
    return node.post(
        "/api/v1/messages/bounces",
        Json.write(Map.of("message_id", id)),
        "Authorization",
        "Bearer " + Fixture.SECRET,
        "Content-Type",
        "application/json");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DATA | 550-5.4.5 Daily user sending limit exceeded.~550 5.4.5 x1 - gsmtp
          RCPT | 550 5.7.1 Daily SMTP relay limit exceeded
          MAIL | 550 5.7.0 Mail relay denied
          RCPT | 550 5.7.0 Mail relay denied
          .    | 554 Message rejected: Email address is not verified.
          .    | 554 Access denied: User x is not authorized to perform ses:SendRawEmail
          .    | 454 Throttling failure: Daily message quota exceeded
          .    | 554 5.2.0 STOREDRV.Submission.Exception:SubmissionQuotaExceededException
          .    | 554 5.2.2 mailbox full
          .    | 550 5.2.251 Sender throttled due to continuous mailbox full errors.
          .    | 550 5.2.255 Sender throttled due to continuous invalid recipients errors.
          RCPT | 550 5.1.8 Access denied, bad outbound sender
          RCPT | 550 5.1.0 <login@id.example>: Sender address rejected: User unknown
          RCPT | 550 Sender verify failed: unknown user
          RCPT | 530 Authentication required
          RCPT | 550 relay not permitted
          RCPT | 450 4.1.1 User unknown
          """)
  void aMailWaitsOutWhatIsWrongWithTheSendersQuotaOrSetUp(String command, String reply) {
    relay.replies.put(command, reply.replace("~", "\r\n"));
    String id = send().toString();

    assertThat(inState("queued")).containsExactly(id);
    assertThat(Api.admin(node).get("/attention").each("kind")).contains("mail_delayed");
    assertThat(node.application().service(PrometheusMeterRegistry.class).scrape())
        .contains("lintel_messages_delayed 1.0");

    relay.replies.clear();
    installation.clock.advanceSeconds(5);
    Together.eventually("it is sent", () -> inState("sent").contains(id));
    assertThat(relay.accepted).hasSize(1);
    assertThat(Api.admin(node).get("/attention").each("kind")).doesNotContain("mail_delayed");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          RCPT | 550-5.1.1 The email account that you tried to reach does not exist.~550 5.1.1 x1
          RCPT | 553 5.1.3 Bad recipient address syntax
          RCPT | 550 5.1.10 RESOLVER.ADR.RecipientNotFound
          RCPT | 550 5.2.1 Mailbox disabled
          RCPT | 550 No such user here
          .    | 552 Message is too long.
          .    | 552 5.3.4 Message too big
          .    | 553 5.6.7 Non-ASCII addresses not permitted
          """)
  void aMailThatCanNeverArriveFailsAtOnce(String command, String reply) {
    relay.replies.put(command, reply.replace("~", "\r\n"));

    String id = send().toString();

    assertThat(inState("failed")).containsExactly(id);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          250 Ok 0107019a4c2b-5f6a-000000     | 0107019a4c2b-5f6a-000000
          250 Ok 0107019a4c2b-5f6a-000000     | <0107019a4c2b-5f6a-000000@email.amazonses.com>
          250 2.0.0 Ok: queued as 4Xk9Tz1Qb2  | 4Xk9Tz1Qb2
          250 OK id=1dMwMJ-0005jM-Eq          | 1dMwMJ-0005jM-Eq
          250 2.0.0 OK <AM0PR01MB12@a.example> [Hostname=a.example]  | <AM0PR01MB12@a.example>
          250 Ok 3f0e8a52-7c1d-4b6e-9a10-5d2c7e8f9b01 | 3f0e8a52-7c1d-4b6e-9a10-5d2c7e8f9b01
          """)
  void aBounceIsMatchedByTheIdThatTheRelayGave(String reply, String reported) {
    relay.replies.put(".", "250 Ok 0107019a4c2b-0000-000000");
    String other = send().toString();
    relay.replies.put(".", reply);
    bounce(reported).expect(404);
    String id = send().toString();

    assertThat(bounce(reported).expect(200).text("id")).isEqualTo(id);

    assertThat(inState("bounced")).containsExactly(id);
    assertThat(inState("sent")).containsExactly(other);
  }

  @Test
  void aBounceIsMatchedByAHeaderThatRelaysLeaveAlone() {
    String id = send().toString();

    assertThat(relay.accepted.get(0).lines()).contains("X-Lintel-Message-Id: " + id);
    assertThat(bounce(id).expect(200).text("state")).isEqualTo("bounced");
  }
}
