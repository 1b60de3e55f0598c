package dev.lintel.base.messaging;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Concern;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What became of each mail, and the route by which a mail provider reports a bounce. */
@RestController
@RequestMapping(Routes.API + "/messages")
final class MessagesApi {

  /** Never its content. */
  record Message(
      @JsonIgnore long position,
      UUID id,
      String kind,
      String to,
      String state,
      int attempts,
      @Nullable String lastError,
      Instant createdAt) {}

  private record Bounce(Optional<UUID> id, String reason) {}

  private final Database database;
  private final Audit audit;

  MessagesApi(Database database, Audit audit) {
    this.database = database;
    this.audit = audit;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Message> list(HttpServletRequest request, Paging paging) {
    List<String> states = Parameters.find(request, "state").map(List::of).orElse(Outbox.STATES);
    if (!Outbox.STATES.containsAll(states)) {
      throw Problem.invalidRequest(
          "The state must be one of " + String.join(", ", Outbox.STATES) + ".");
    }
    List<Message> rest =
        database.list(
            "select * from messages where state = any(?) and position < ? order by position desc limit ?",
            MessagesApi::message,
            states,
            paging.after(Long::parseLong).orElse(Long.MAX_VALUE),
            paging.rowsNeeded());
    return paging.page(rest.stream(), Message::position);
  }

  @PostMapping("/bounces")
  @Allowed(Who.MAIL_PROVIDER)
  Message bounce(Caller caller, JsonBody body) {
    Bounce bounce = body.read(MessagesApi::readBounce);
    UUID id = bounce.id().orElseThrow();
    return database.transaction(
        () -> {
          String sql =
              "update messages set state = 'bounced', last_error = ?, content = null where id = ? and state in ('queued', 'sent')";
          if (database.update(sql, bounce.reason(), id) == 1) {
            audit.record(Event.of("message.bounced", caller.actor(), "message", id));
          }
          return database
              .find(
                  "select * from messages where id = ? and state = any(?)",
                  MessagesApi::message,
                  id,
                  Outbox.STATES)
              .orElseThrow(
                  () -> new Problem(404, "not_found", "There is no message with this id."));
        });
  }

  @Bean
  Concern.Watch mailWatch(Outbox outbox, Clock clock) {
    return tenantId -> {
      if (tenantId != null) {
        return List.of();
      } else if (!outbox.isAvailable()) {
        return List.of(
            new Concern(
                "mail_not_set_up",
                "Mail is not set up (LINTEL_SMTP_URL), so no one can be invited or reset a password.",
                null));
      }
      return database.list(
          "select count(*) as n from messages where state = 'failed' and created_at > ? having count(*) > 0",
          row ->
              new Concern(
                  "mail_failed",
                  "Messages that could not be sent in the last week: " + row.text("n") + ".",
                  null),
          clock.instant().minus(Duration.ofDays(7)));
    };
  }

  private static Bounce readBounce(Fields fields) {
    if (!fields.has("message_id")) {
      fields.reject("message_id", "is missing");
    }
    return new Bounce(
        fields.optional("message_id", MessagesApi::id),
        fields.optional("reason", Formats.line(500)).orElse("It bounced."));
  }

  private static UUID id(String text) {
    return Formats.id(text.strip().replaceAll("^<|[@>].*", ""))
        .orElseThrow(
            () ->
                new IllegalArgumentException("must be the Message-ID of a mail that Lintel sent"));
  }

  private static Message message(Row row) {
    return new Message(
        Long.parseLong(row.text("position")),
        row.id("id"),
        row.text("kind"),
        row.text("recipient"),
        row.text("state"),
        row.number("attempts"),
        row.optionalText("last_error"),
        row.time("created_at"));
  }
}
