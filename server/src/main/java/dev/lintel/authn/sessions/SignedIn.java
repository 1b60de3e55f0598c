package dev.lintel.authn.sessions;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.members.MemberChanged;
import dev.lintel.directory.users.AccessEnded;
import dev.lintel.directory.users.Anonymised;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Where a person is signed in and which apps have access, and the ending of either. */
@Service
public final class SignedIn {
  /**
   * Whether a row's tenant is within a confinement. Its parameters are "there is none", and the
   * {@link #slugs}.
   */
  private static final String COVERED =
      "(? or tenant_id in (select id from tenants where slug = any(?::text[])))";

  public record Device(UUID id, String device, @Nullable String ipAddress, Instant signedInAt) {}

  public record App(String clientId, List<String> scopes) {}

  private final Database database;
  private final Sessions sessions;
  private final Audit audit;
  private final Clock clock;

  SignedIn(Database database, Sessions sessions, Audit audit, Clock clock) {
    this.database = database;
    this.sessions = sessions;
    this.audit = audit;
    this.clock = clock;
  }

  /** Also those whose browser session is over while an app there still has offline access. */
  public List<Device> devices(UUID userId) {
    return database.list(
        """
        select distinct on (id) * from (
          select id, user_agent, ip_address, auth_time from sessions where user_id = ? and expires_at > ?
          union all
          select session_id, user_agent, ip_address, auth_time from grants g where user_id = ? and ends_at > ? and %s
        ) sign_ins order by id, auth_time desc
        """
            .formatted(Grants.OFFLINE),
        row ->
            new Device(
                row.id("id"),
                Devices.name(row.optionalText("user_agent")),
                row.optionalText("ip_address"),
                row.time("auth_time")),
        userId,
        clock.instant(),
        userId,
        clock.instant());
  }

  public List<App> apps(UUID userId) {
    return apps(userId, Confinement.NONE);
  }

  /** As far as their access is in tenants that the sign-in may see. */
  public List<App> apps(UUID userId, Confinement confinement) {
    return database.list(
        """
        select client_id, array_remove(array_agg(distinct scope), null) as scopes from (
          select client_id, scopes, tenant_id from grants where user_id = ? and ends_at > ? and generation > 0
          union all
          select client_id, scopes, tenant_id from consents where user_id = ?
        ) access left join unnest(scopes) scope on true
        where %s group by client_id order by client_id
        """
            .formatted(COVERED),
        row -> new App(row.text("client_id"), row.texts("scopes")),
        userId,
        clock.instant(),
        userId,
        !confinement.isConfined(),
        slugs(confinement));
  }

  /**
   * Unlike signing out this ends offline access too: the device may be lost. False if it is not
   * theirs.
   */
  public boolean endDevice(UUID userId, UUID sessionId) {
    return database.transaction(
        () -> {
          if (devices(userId).stream().noneMatch(device -> device.id().equals(sessionId))) {
            return false;
          }
          sessions.end(sessionId, "revoked_by_owner");
          revoked(
              userId,
              null,
              Actor.user(userId),
              "revoked_by_owner",
              database.update("delete from grants where session_id = ?", sessionId));
          return true;
        });
  }

  /** Ends the app's grants and withdraws consent. False if it had neither. */
  public boolean endApp(UUID userId, String clientId, Confinement confinement) {
    return database.transaction(
        () -> {
          int consents =
              database.update(
                  "delete from consents where user_id = ? and client_id = ? and " + COVERED,
                  userId,
                  clientId,
                  !confinement.isConfined(),
                  slugs(confinement));
          int grants =
              database.update(
                  "delete from grants where user_id = ? and client_id = ? and " + COVERED,
                  userId,
                  clientId,
                  !confinement.isConfined(),
                  slugs(confinement));
          if (consents > 0) {
            audit.record(
                Event.of("consent.withdrawn", Actor.user(userId), "client", clientId)
                    .with("user_id", userId));
          }
          revoked(userId, null, Actor.user(userId), "revoked_by_owner", grants);
          return consents + grants > 0;
        });
  }

  /** No one acts when an account expires, and its apps must still be told. */
  public void endThoseOfExpiredAccounts() {
    database
        .list(
            "select s.id from users u join sessions s on s.user_id = u.id where u.valid_until <= ? limit 1000",
            row -> row.id("id"),
            clock.instant())
        .forEach(id -> sessions.end(id, "account_expired", Actor.SYSTEM));
  }

  @Bean
  Job expiredAccountsJob() {
    return new Job(
        "sessions of expired accounts", Duration.ofMinutes(1), this::endThoseOfExpiredAccounts);
  }

  @EventListener
  void on(AccessEnded event) {
    UUID userId = event.userId();
    List<UUID> ended =
        database.list(
            "delete from sessions where user_id = ? and id is distinct from ? returning id",
            row -> row.id("id"),
            userId,
            event.keptSession());
    for (UUID id : ended) {
      audit.record(
          Event.of("session.ended", event.actor(), "session", id)
              .with("user_id", userId)
              .with("reason", event.reason()));
    }
    revoked(
        userId,
        null,
        event.actor(),
        event.reason(),
        database.update(
            "delete from grants where user_id = ? and session_id is distinct from ?",
            userId,
            event.keptSession()));
  }

  /**
   * A suspension only pauses them. After any other end, a new invitation must not bring old tokens
   * back.
   */
  @EventListener
  void on(MemberChanged change) {
    if (change.before().hasJoined() && !change.after().hasJoined()) {
      UUID userId = change.before().userId();
      database.update(
          "delete from consents where user_id = ? and tenant_id = ?", userId, change.tenantId());
      revoked(
          userId,
          change.tenantId(),
          change.actor(),
          "membership_ended",
          database.update(
              "delete from grants where user_id = ? and tenant_id = ?", userId, change.tenantId()));
    }
  }

  @EventListener
  void on(Anonymised event) {
    database.update("delete from consents where user_id = ?", event.userId());
  }

  private void revoked(
      UUID userId, @Nullable UUID tenantId, Actor actor, String reason, int grants) {
    if (grants > 0) {
      audit.record(
          Event.of("token.revoked", actor, "user", userId)
              .in(tenantId)
              .with("reason", reason)
              .with("grants_ended", grants));
    }
  }

  private static List<String> slugs(Confinement confinement) {
    return requireNonNullElse(confinement.tenants(), List.of());
  }
}
