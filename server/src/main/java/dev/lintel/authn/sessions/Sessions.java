package dev.lintel.authn.sessions;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.federation.connections.Providers;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Browser sessions. The browser holds a random cookie; the database holds its digest. */
@Service
public final class Sessions {
  /** A session and the value for its cookie, which cannot be had again. */
  public record Opened(UUID id, Secret cookie) {}

  /**
   * That someone has proved who they are, how, and when.
   *
   * @param timeAssumed whether a provider has left the time open
   */
  public record Proof(
      UUID userId,
      LoginMethod method,
      List<String> amr,
      Instant time,
      boolean gesundheitsId,
      boolean timeAssumed) {
    public static Proof of(UUID userId, LoginMethod method, List<String> amr, Instant time) {
      return new Proof(userId, method, amr, time, false, false);
    }
  }

  /**
   * When a session that is used now ends. Its parameters are {@link #healthEnd} and {@link
   * #usualEnd}.
   */
  private static final String END = "case when gesundheitsid then ?::timestamptz else ? end";

  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final Digester cookies;
  private final Duration idle;
  private final Providers providers;
  private final AssumedAuthTimes assumed;

  Sessions(
      Database database,
      Audit audit,
      Clock clock,
      RootKey root,
      Settings settings,
      Providers providers,
      AssumedAuthTimes assumed) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
    this.cookies = root.digester("session cookies");
    this.idle = settings.get(Setting.SESSION_IDLE);
    this.providers = providers;
    this.assumed = assumed;
  }

  /** The live session of a person whose account is active. */
  public Optional<Session> find(String cookie) {
    Function<LoginMethod, Confinement> confinements = providers.confinements();
    return database.find(
        """
        select s.* from sessions s join users u on u.id = s.user_id
        where s.cookie_digest = ? and s.expires_at > ? and %s
        """
            .formatted(Account.ACTIVE_SQL),
        row ->
            new Session(
                Login.from(row, "id", confinements),
                new TenantContext(row.optionalId("tenant_id"), row.optionalText("profile_key")),
                row.time("expires_at"),
                row.optionalId("only_request"),
                row.optionalId("impersonation"),
                row.optionalText("impersonated_in")),
        cookies.digest(cookie),
        clock.instant(),
        clock.instant());
  }

  public boolean isLive(UUID id) {
    return database.exists(
        "select from sessions where id = ? and expires_at > ?", id, clock.instant());
  }

  /**
   * Records a sign-in. The same person keeps their session, so their other apps stay signed in;
   * another person ends it. The cookie is new either way.
   */
  public Opened open(Proof proof, @Nullable Session current, @Nullable UUID onlyRequest) {
    return database.transaction(
        () -> {
          String cookie = Randoms.token();
          if (current != null) {
            if (!current.login().userId().equals(proof.userId())) {
              end(current.id(), "another_person_signed_in");
            } else if (renew(current.id(), cookie, proof)) {
              assumed.note(current.id(), proof);
              return new Opened(current.id(), new Secret(cookie));
            }
          }
          UUID id = insert(proof, cookie, onlyRequest);
          assumed.note(id, proof);
          return new Opened(id, new Secret(cookie));
        });
  }

  /**
   * For someone who has just given two proofs in this browser: the session goes on as the sign-in
   * that this one stands for.
   */
  public void continueAs(UUID id, Proof proof) {
    database.update(
        "update sessions set auth_time = ?, login_method = ?, amr = ?, gesundheitsid = ?, expires_at = ? where id = ?",
        proof.time(),
        proof.method().value(),
        proof.amr(),
        proof.gesundheitsId(),
        proof.gesundheitsId() ? healthEnd() : usualEnd(),
        id);
    assumed.note(id, proof);
  }

  /** Adds a second factor. The cookie is new: whoever held the old one has shown only the first. */
  public Opened addSecondFactor(Login login, String amr) {
    String cookie = Randoms.token();
    List<String> methods =
        Stream.concat(login.amr().stream(), Stream.of(amr, Login.MFA)).distinct().toList();
    database.update(
        "update sessions set cookie_digest = ?, amr = ? where id = ?",
        cookies.digest(cookie),
        methods,
        login.sessionId());
    audit.record(
        Event.of("signin.stepped_up", Actor.user(login.userId()), "session", login.sessionId())
            .with("user_id", login.userId())
            .with("amr", methods));
    return new Opened(login.sessionId(), new Secret(cookie));
  }

  /** Remembers the choice for single sign-on. That counts as use. */
  public void remember(Session session, TenantContext tenantContext) {
    if (tenantContext.equals(session.lastContext())) {
      keepAlive(session.login(), session.expiresAt());
    } else {
      choose(session.id(), tenantContext);
    }
  }

  public void choose(UUID id, TenantContext tenantContext) {
    database.update(
        "update sessions set tenant_id = ?, profile_key = ?, expires_at = " + END + " where id = ?",
        tenantContext.tenantId(),
        tenantContext.profile(),
        healthEnd(),
        usualEnd(),
        id);
  }

  /**
   * Writes only after a thousandth of the idle time, so that most refreshes need not. A grant from
   * an earlier, other sign-in does not keep a GesundheitsID session alive.
   */
  public void keepAlive(Login login, Instant expiresAt) {
    Instant now = clock.instant();
    if (expiresAt.isBefore(now.plus(idle).minus(idle.dividedBy(1000)))) {
      database.update(
          "update sessions set expires_at = "
              + END
              + " where id = ? and expires_at > ? and (? or not gesundheitsid)",
          healthEnd(),
          usualEnd(),
          login.sessionId(),
          now,
          login.gesundheitsId());
    }
  }

  /** Ends the session, its impersonation and its grants, except those with offline access. */
  public void end(UUID id, String reason) {
    end(id, reason, null);
  }

  /** A null actor is the session's own person. */
  void end(UUID id, String reason, @Nullable Actor actor) {
    record Ended(UUID userId, @Nullable UUID impersonation) {}
    database.inTransaction(
        () ->
            database
                .find(
                    "delete from sessions where id = ? returning user_id, impersonation",
                    row -> new Ended(row.id("user_id"), row.optionalId("impersonation")),
                    id)
                .ifPresent(
                    ended -> {
                      UUID userId = ended.userId();
                      int grants =
                          database.update(
                              "delete from grants g where session_id in (?, ?::uuid) and not "
                                  + Grants.OFFLINE,
                              id,
                              ended.impersonation());
                      audit.record(
                          Event.of(
                                  "session.ended",
                                  requireNonNullElse(actor, Actor.user(userId)),
                                  "session",
                                  id)
                              .with("user_id", userId)
                              .with("reason", reason)
                              .with("grants_ended", grants));
                    }));
  }

  @Bean
  static Expiring expiringSessions() {
    return new Expiring(
        List.of("grants", "sessions", "revoked_tokens", "pushed_requests", "device_requests"));
  }

  private boolean renew(UUID id, String cookie, Proof proof) {
    return database.update(
            """
            update sessions set cookie_digest = ?, auth_time = ?, login_method = ?, amr = ?, gesundheitsid = ?,
              only_request = null, expires_at = ?
            where id = ?
            """,
            cookies.digest(cookie),
            proof.time(),
            proof.method().value(),
            proof.amr(),
            proof.gesundheitsId(),
            proof.gesundheitsId() ? healthEnd() : usualEnd(),
            id)
        == 1;
  }

  private UUID insert(Proof proof, String cookie, @Nullable UUID onlyRequest) {
    UUID id = UUID.randomUUID();
    database
        .insert("sessions")
        .set("id", id)
        .set("cookie_digest", cookies.digest(cookie))
        .set("user_id", proof.userId())
        .set("auth_time", proof.time())
        .set("login_method", proof.method().value())
        .set("amr", proof.amr())
        .set("gesundheitsid", proof.gesundheitsId())
        .set("only_request", onlyRequest)
        .set("created_at", clock.instant())
        .set("expires_at", proof.gesundheitsId() ? healthEnd() : usualEnd())
        .from(Origin.current())
        .run();
    return id;
  }

  private Instant usualEnd() {
    return clock.instant().plus(idle);
  }

  private Instant healthEnd() {
    return clock.instant().plus(Collections.min(List.of(idle, Login.HEALTH_IDLE)));
  }
}
