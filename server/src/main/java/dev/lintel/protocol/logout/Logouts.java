package dev.lintel.protocol.logout;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.clients.Client;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.springframework.stereotype.Service;

/** The apps to tell of a session's end. A trigger makes a row due when its session is deleted. */
@Service
public final class Logouts {
  /** Longer than an attempt can take. After it, another node takes over from one that died. */
  private static final Duration CLAIM = Duration.ofMinutes(1);

  private static final List<Duration> PAUSES =
      IntStream.of(5, 60, 300, 1800, 3600, 4 * 3600, 19 * 3600)
          .mapToObj(Duration::ofSeconds)
          .toList();

  record Notice(UUID sessionId, String clientId, UUID userId, int failures) {}

  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Logouts(Database database, Audit audit, Clock clock) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /**
   * Notes that the app must be told when this session ends. Call it before the app gets tokens. The
   * locks make a concurrent sign-out wait for this, or this see that it has happened.
   */
  public void expect(Client client, Login login) {
    if (client.backchannelLogoutUri() != null) {
      database.update(
          """
          insert into logouts (session_id, client_id, user_id, due_at)
          select ?, ?, ?, case when not exists (select from sessions where id = ? for key share)
                                and not exists (select from impersonations where id = ? for key share)
                               then ?::timestamptz end
          on conflict do nothing
          """,
          login.sessionId(),
          client.clientId(),
          login.userId(),
          login.sessionId(),
          login.sessionId(),
          clock.instant());
    }
  }

  /** The clients that have something due. It takes one step for each, however many wait. */
  List<String> waiting() {
    return database.list(
        """
        with recursive heads as (
          (select client_id, due_at from logouts where due_at is not null order by 1, 2 limit 1)
          union all
          select next.* from heads, lateral
            (select client_id, due_at from logouts where due_at is not null and client_id > heads.client_id
             order by 1, 2 limit 1) next)
        select client_id from heads where due_at <= ?
        """,
        row -> row.text("client_id"),
        clock.instant());
  }

  Optional<Notice> claim(String clientId) {
    return database.find(
        """
        update logouts set due_at = ? where client_id = ? and session_id =
          (select session_id from logouts where client_id = ? and due_at <= ? order by due_at limit 1 for update skip locked)
        returning *
        """,
        row ->
            new Notice(row.id("session_id"), clientId, row.id("user_id"), row.number("failures")),
        clock.instant().plus(CLAIM),
        clientId,
        clientId,
        clock.instant());
  }

  void done(Notice notice) {
    database.update(
        "delete from logouts where session_id = ? and client_id = ?",
        notice.sessionId(),
        notice.clientId());
  }

  void failed(Notice notice, String cause) {
    if (notice.failures() < PAUSES.size()) {
      database.update(
          "update logouts set failures = ?, due_at = ? where session_id = ? and client_id = ?",
          notice.failures() + 1,
          clock.instant().plus(PAUSES.get(notice.failures())),
          notice.sessionId(),
          notice.clientId());
      return;
    }
    database.inTransaction(
        () -> {
          done(notice);
          audit.record(
              Event.of("session.logout_undelivered", Actor.SYSTEM, "session", notice.sessionId())
                  .failed()
                  .with("client_id", notice.clientId())
                  .with("user_id", notice.userId())
                  .with("reason", cause));
        });
  }
}
