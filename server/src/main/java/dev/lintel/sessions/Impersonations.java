package dev.lintel.sessions;

import dev.lintel.accounts.AccessEnded;
import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.platform.Database;
import dev.lintel.platform.Job;
import dev.lintel.platform.Json;
import dev.lintel.tenants.Seat;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/**
 * Platform staff acting as a person. Each is a grant that has no session and cannot be refreshed.
 */
@Service
public final class Impersonations {
  /** The {@code login_method} of its tokens. */
  public static final String METHOD = "impersonation";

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
      Seat seat,
      List<String> scopes,
      Instant end) {
    UUID id = UUID.randomUUID();
    Login login = new Login(id, userId, clock.instant(), METHOD, List.of(), false);
    grants
        .row(id, id, clientId, login, seat, scopes, end)
        .json("impersonator", staff)
        .set("claims", List.of())
        .set("generation", 1)
        .run();
    database
        .insert("impersonations")
        .set("id", id)
        .set("user_id", userId)
        .set("tenant_id", seat.tenantId())
        .json("impersonator", staff)
        .run();
    audit.record(
        Event.of("impersonation.started", staff, "impersonation", id)
            .in(seat.tenantId())
            .with("user_id", userId)
            .with("client_id", clientId)
            .with("profile", seat.profile())
            .with("scopes", scopes)
            .withTyped("reason", reason)
            .with("ends_at", end));
    return id;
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
      database.update("delete from grants where id = ?::uuid", event.resourceId());
      audit.record(event);
    }
    return ended;
  }
}
