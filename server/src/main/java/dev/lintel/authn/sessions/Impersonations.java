package dev.lintel.authn.sessions;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Insert;
import dev.lintel.base.input.Json;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.AccessEnded;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Platform staff acting as a person. Its grants have no session and cannot be refreshed. */
@Service
public final class Impersonations {

  private final Grants grants;
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Impersonations(Grants grants, Database database, Audit audit, Clock clock) {
    this.grants = grants;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /** Must run in a transaction. Returns the id, which is also its grant's. */
  public UUID start(
      Actor staff,
      String reason,
      UUID userId,
      String clientId,
      TenantContext tenantContext,
      List<String> scopes,
      Instant end) {
    UUID id = UUID.randomUUID();
    Login login =
        new Login(
            id,
            userId,
            clock.instant(),
            LoginMethod.IMPERSONATION,
            List.of(),
            false,
            Confinement.NONE);
    grants
        .row(id, id, clientId, login, tenantContext, scopes, end)
        .json("impersonator", staff)
        .set("claims", List.of())
        .set("generation", 1)
        .run();
    database
        .insert("impersonations")
        .set("id", id)
        .set("user_id", userId)
        .set("tenant_id", tenantContext.tenantId())
        .json("impersonator", staff)
        .run();
    audit.record(
        Event.of("impersonation.started", staff, "impersonation", id)
            .in(tenantContext.tenantId())
            .with("user_id", userId)
            .with("client_id", clientId)
            .with("profile", tenantContext.profile())
            .with("scopes", scopes)
            .withTyped("reason", reason)
            .with("ends_at", end));
    return id;
  }

  /** From now on, this browser signs in to the impersonation's app as the other person. */
  public void carryIn(UUID sessionId, UUID id) {
    database.update(
        "update sessions set impersonation = ?, impersonated_in = (select client_id from grants where id = ?) where id = ?",
        id,
        id,
        sessionId);
  }

  public void forgetIn(Session session) {
    database.update(
        "update sessions set impersonation = null, impersonated_in = null where id = ? and impersonation = ?",
        session.id(),
        session.impersonation());
  }

  /** None runs in a confined session, which has no platform role. */
  public Optional<GrantState> runningIn(Session session) {
    return Optional.ofNullable(session.impersonation())
        .filter(id -> !session.login().isConfined())
        .flatMap(grants::find);
  }

  /**
   * A further grant of one that is running, for an app's authorization request. Empty if that was
   * answered.
   */
  public Optional<UUID> startCode(
      Grant running, UUID requestId, List<String> scopes, Grant.CodeParameters codeParameters) {
    UUID id = UUID.randomUUID();
    Insert row =
        grants
            .withCode(
                id,
                requestId,
                running.clientId(),
                running.login(),
                running.tenantContext(),
                scopes.stream().filter(running.scopes()::contains).toList(),
                codeParameters)
            .set("claims", List.of())
            .json("impersonator", requireNonNull(running.impersonator()));
    return database.transaction(() -> grants.answer(requestId, row))
        ? Optional.of(id)
        : Optional.empty();
  }

  /** When the impersonation that a grant belongs to ends. Empty if it has. */
  public Optional<Instant> endOf(Grant grant) {
    return grants.find(grant.login().sessionId()).map(first -> first.grant().endsAt());
  }

  /** False if it is over, or never was. */
  public boolean end(UUID id, Actor actor) {
    return database.transaction(() -> !close(actor, "stopped", "id = ?", id).isEmpty());
  }

  /** Whoever has stolen a staff login must not keep what they started with it. */
  @EventListener
  void on(AccessEnded event) {
    endAllBy(Actor.user(event.userId()), event.actor());
  }

  void endAllBy(Actor staff, Actor actor) {
    close(actor, "impersonator_revoked", "impersonator = ?::jsonb", Json.write(staff));
  }

  /** Whichever way its grant has ended, the trail gets an end to match the start. */
  @Bean
  Job impersonationJob() {
    return new Job(
        "ends of impersonations",
        Duration.ofSeconds(2),
        () -> {
          String over = "not exists (select from grants g where g.id = i.id and g.ends_at > ?)";
          if (database.exists("select from impersonations i where " + over, clock.instant())) {
            database.inTransaction(
                () -> close(Actor.SYSTEM, "expired_or_revoked", over, clock.instant()));
          }
        });
  }

  private List<Event> close(Actor actor, String reason, String condition, Object parameter) {
    List<Event> ended =
        database.list(
            "delete from impersonations i where " + condition + " returning *",
            row ->
                Event.of("impersonation.ended", actor, "impersonation", row.id("id"))
                    .in(row.optionalId("tenant_id"))
                    .with("user_id", row.id("user_id"))
                    .impersonatedBy(row.json("impersonator", Actor.class))
                    .with("reason", reason),
            parameter);
    for (Event event : ended) {
      database.update("delete from grants where session_id = ?::uuid", event.resourceId());
      audit.record(event);
    }
    return ended;
  }
}
