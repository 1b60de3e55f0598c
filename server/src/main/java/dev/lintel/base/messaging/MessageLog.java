package dev.lintel.base.messaging;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.lintel.base.api.Concern;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** What became of each message in the outbox. */
@Service
final class MessageLog {
  /** A message's state, without its content. */
  record Status(
      @JsonIgnore long position,
      UUID id,
      String kind,
      String to,
      String state,
      int attempts,
      @Nullable String lastError,
      Instant createdAt) {}

  static final String DELAYED = "messages where state = 'queued' and last_error is not null";

  private final Database database;
  private final Audit audit;

  MessageLog(Database database, Audit audit) {
    this.database = database;
    this.audit = audit;
  }

  /** The newest first. */
  Listing<Status> page(List<String> states, Paging paging) {
    List<Status> rest =
        database.list(
            "select * from messages where state = any(?) and position < ? order by position desc limit ?",
            MessageLog::status,
            states,
            paging.after(Long::parseLong).orElse(Long.MAX_VALUE),
            paging.rowsNeeded());
    return paging.page(rest.stream(), Status::position);
  }

  /** By Lintel's id, or by the one that the relay gave the mail. */
  Status bounced(String reported, String reason, Actor actor) {
    return database.transaction(
        () -> {
          UUID id = find(reported).id();
          String sql =
              "update messages set state = 'bounced', last_error = ?, content = null where id = ? and state in ('queued', 'sent')";
          if (database.update(sql, reason, id) == 1) {
            audit.record(Event.of("message.bounced", actor, "message", id));
          }
          return find(id.toString());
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
      List<Concern> failed =
          database.list(
              "select count(*) as n from messages where state = 'failed' and created_at > ? having count(*) > 0",
              row ->
                  new Concern(
                      "mail_failed",
                      "Messages that could not be sent in the last week: " + row.text("n") + ".",
                      null),
              clock.instant().minus(Duration.ofDays(7)));
      List<Concern> delayed =
          database.list(
              "select count(*) as n from " + DELAYED + " having count(*) > 0",
              row ->
                  new Concern(
                      "mail_delayed",
                      "Messages that could not be sent yet, and will be tried again: "
                          + row.text("n")
                          + ".",
                      null));
      return Stream.concat(failed.stream(), delayed.stream()).toList();
    };
  }

  /** A relay may use an id again, so the newest mail counts. */
  private Status find(String reported) {
    return database
        .find(
            """
            select * from messages
            where id in (select ?::uuid union all select message_id from relay_ids where relay_id = ?)
              and state = any(?)
            order by position desc limit 1
            """,
            MessageLog::status,
            Formats.id(reported).orElse(null),
            reported,
            Outbox.STATES)
        .orElseThrow(() -> new Problem(404, "not_found", "There is no message with this id."));
  }

  private static Status status(Row row) {
    return new Status(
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
