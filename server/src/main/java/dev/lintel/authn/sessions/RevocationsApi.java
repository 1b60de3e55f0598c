package dev.lintel.authn.sessions;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.users.AccessEnded;
import dev.lintel.directory.users.Directory;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Takes tokens away: one, or all of a session, a client or a person. */
@RestController
final class RevocationsApi {
  private static final String BY_STAFF = "revoked_by_staff";
  private static final List<String> TARGETS =
      List.of("token_id", "session_id", "client_id", "user_id");

  /**
   * A token's id does not tell when it expires, and no client's tokens can live longer than this.
   */
  private static final Duration LONGEST_TOKEN = Duration.ofDays(7);

  private record Request(String target, String id, String reason) {
    static Request read(Fields fields) {
      List<String> given = TARGETS.stream().filter(fields::has).toList();
      if (given.size() != 1) {
        fields.reject(
            "token_id,", "session_id, client_id or user_id is needed, and only one of them");
      }
      String target = given.isEmpty() ? TARGETS.get(0) : given.get(0);
      return new Request(
          target,
          fields.optional(target, Formats.NAME).orElse(""),
          fields.required("reason", Formats.REASON));
    }
  }

  private final RevokedTokens revoked;
  private final Sessions sessions;
  private final Directory directory;
  private final Clients clients;
  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final Clock clock;
  private final Impersonations impersonations;

  RevocationsApi(
      RevokedTokens revoked,
      Sessions sessions,
      Directory directory,
      Clients clients,
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      Clock clock,
      Impersonations impersonations) {
    this.impersonations = impersonations;
    this.revoked = revoked;
    this.sessions = sessions;
    this.directory = directory;
    this.clients = clients;
    this.database = database;
    this.audit = audit;
    this.events = events;
    this.clock = clock;
  }

  @PostMapping(Routes.API + "/revocations")
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<Void> revoke(Caller caller, JsonBody body) {
    Request request = body.read(Request::read);
    database.inTransaction(
        () -> {
          switch (request.target()) {
            case "token_id" -> token(request, caller.actor());
            case "session_id" -> session(request, caller);
            case "client_id" -> client(request, caller);
            default -> user(request, caller);
          }
        });
    return Answers.done();
  }

  private void token(Request request, Actor actor) {
    if (!request.id().matches("(\\p{XDigit}{12}\\.)?[\\p{XDigit}-]{36}")) {
      throw Problem.invalid("token_id must be the jti of an access token.");
    }
    String id = request.id().toLowerCase(Locale.ROOT);
    revoked.add(
        id,
        clock.instant().plus(LONGEST_TOKEN),
        actor,
        event -> event.withTyped("reason", request.reason()));
  }

  /** Offline access ends too. */
  private void session(Request request, Caller caller) {
    Actor actor = caller.actor();
    UUID id = Formats.id(request.id()).orElseThrow(() -> Problem.notFound("session"));
    UUID userId =
        database
            .find(
                "select user_id from sessions where id = ? union select user_id from grants where session_id = ?",
                row -> row.id("user_id"),
                id,
                id)
            .orElseThrow(() -> Problem.notFound("session"));
    directory.inCareOf(caller, userId.toString());
    int grants = database.update("delete from grants where session_id = ?", id);
    sessions.end(id, BY_STAFF, actor);
    audit.record(revocation(request, "session", id, actor, grants).with("user_id", userId));
  }

  private void user(Request request, Caller caller) {
    UUID id = directory.inCareOf(caller, request.id()).id();
    audit.record(
        revocation(
            request,
            "user",
            id,
            caller.actor(),
            database.update("delete from grants where user_id = ?", id)));
    events.publishEvent(new AccessEnded(id, caller.actor(), BY_STAFF, null));
  }

  private void client(Request request, Caller caller) {
    if (!caller.isPlatformAdmin()) {
      throw Problem.forbidden("Only a platform admin may revoke all of a client's tokens.");
    } else if (!clients.revokeMachineTokens(request.id())) {
      throw Problem.notFound("client");
    }
    impersonations.endAllBy(Actor.client(request.id()), caller.actor());
    audit.record(
        revocation(
            request,
            "client",
            request.id(),
            caller.actor(),
            database.update("delete from grants where client_id = ?", request.id())));
  }

  private static Event revocation(
      Request request, String type, Object id, Actor actor, int grants) {
    return Event.of("token.revoked", actor, type, id)
        .withTyped("reason", request.reason())
        .with("grants_ended", grants);
  }
}
