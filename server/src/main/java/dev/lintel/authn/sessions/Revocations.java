package dev.lintel.authn.sessions;

import dev.lintel.base.api.Caller;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.users.AccessEnded;
import dev.lintel.directory.users.Directory;
import java.time.Clock;
import java.time.Duration;
import java.util.Locale;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Takes tokens away: one, or all of a session, a client or a person. */
@Service
final class Revocations {
  private static final String BY_STAFF = "revoked_by_staff";

  /**
   * A token's id does not tell when it expires, and no client's tokens can live longer than this.
   */
  private static final Duration LONGEST_TOKEN = Duration.ofDays(7);

  private final RevokedTokens revoked;
  private final Sessions sessions;
  private final Impersonations impersonations;
  private final Directory directory;
  private final Clients clients;
  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Clock clock;

  Revocations(
      RevokedTokens revoked,
      Sessions sessions,
      Impersonations impersonations,
      Directory directory,
      Clients clients,
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      Clock clock) {
    this.revoked = revoked;
    this.sessions = sessions;
    this.impersonations = impersonations;
    this.directory = directory;
    this.clients = clients;
    this.database = database;
    this.audit = audit;
    this.events = events;
    this.clock = clock;
  }

  void token(Caller caller, String tokenId, String reason) {
    if (!tokenId.matches("(\\p{XDigit}{12}\\.)?[\\p{XDigit}-]{36}")) {
      throw Problem.invalid("token_id must be the jti of an access token.");
    }
    database.inTransaction(
        () ->
            revoked.add(
                tokenId.toLowerCase(Locale.ROOT),
                clock.instant().plus(LONGEST_TOKEN),
                caller.actor(),
                event -> event.withTyped("reason", reason)));
  }

  /** Offline access ends too. */
  void session(Caller caller, String sessionId, String reason) {
    UUID id = Formats.id(sessionId).orElseThrow(() -> Problem.notFound("session"));
    database.inTransaction(
        () -> {
          UUID userId =
              database
                  .find(
                      "select user_id from sessions where id = ? union select user_id from grants where session_id = ?",
                      row -> row.id("user_id"),
                      id,
                      id)
                  .orElseThrow(() -> Problem.notFound("session"));
          directory.inCareOf(caller, userId.toString());
          Event event = endGrants(caller, "session", id, reason).with("user_id", userId);
          sessions.end(id, BY_STAFF, caller.actor());
          audit.record(event);
        });
  }

  void user(Caller caller, String userId, String reason) {
    database.inTransaction(
        () -> {
          UUID id = directory.inCareOf(caller, userId).id();
          audit.record(endGrants(caller, "user", id, reason));
          events.publishEvent(new AccessEnded(id, caller.actor(), BY_STAFF, null));
        });
  }

  void client(Caller caller, String clientId, String reason) {
    if (!caller.isPlatformAdmin()) {
      throw Problem.forbidden("Only a platform admin may revoke all of a client's tokens.");
    }
    database.inTransaction(
        () -> {
          if (!clients.revokeMachineTokens(clientId)) {
            throw Problem.notFound("client");
          }
          impersonations.endAllBy(Actor.client(clientId), caller.actor());
          audit.record(endGrants(caller, "client", clientId, reason));
        });
  }

  /** Deletes the grants of a session, user or client, and returns the event to record. */
  private Event endGrants(Caller caller, String type, Object id, String reason) {
    int ended = database.update("delete from grants where " + type + "_id = ?", id);
    return Event.of("token.revoked", caller.actor(), type, id)
        .withTyped("reason", reason)
        .with("grants_ended", ended);
  }
}
