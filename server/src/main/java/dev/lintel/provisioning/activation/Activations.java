package dev.lintel.provisioning.activation;

import dev.lintel.base.api.Authority;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.MemberChanged;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.provisioning.invitations.Offers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Service;

/** Redeems access codes, and knows each person's cycles. */
@Service
public final class Activations {
  private static final int TRIES_A_MINUTE = 5;
  private static final int FAILURES_AN_HOUR = 10;

  /**
   * Who is redeeming, and from where.
   *
   * @param device the browser, if it is one
   * @param onlyTenant the slug of the one whose codes alone count here
   */
  public record Attempt(
      UUID userId,
      SignInStrength signIn,
      boolean gesundheitsId,
      @Nullable String device,
      @Nullable String onlyTenant) {}

  private final AccessCodes codes;
  private final Accounts accounts;
  private final Members members;
  private final Tenants tenants;
  private final Limits limits;
  private final Offers offers;
  private final Database database;
  private final Audit audit;
  private final Clock clock;

  Activations(
      AccessCodes codes,
      Accounts accounts,
      Members members,
      Tenants tenants,
      Limits limits,
      Offers offers,
      Database database,
      Audit audit,
      Clock clock) {
    this.codes = codes;
    this.accounts = accounts;
    this.members = members;
    this.tenants = tenants;
    this.limits = limits;
    this.offers = offers;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
  }

  /**
   * Every try counts as a failure until it has succeeded, so that parallel guesses cannot exceed
   * the limit.
   */
  public Cycle redeem(Attempt attempt, String typed) {
    List<String> guessers =
        Stream.concat(
                Stream.of("person " + attempt.userId()),
                Stream.ofNullable(attempt.device()).map(device -> "device " + device))
            .toList();
    guessers.forEach(
        who ->
            limits
                .count("activations by " + who, TRIES_A_MINUTE, Duration.ofMinutes(1))
                .enforce("Too many codes were tried in a minute."));
    guessers.forEach(
        who ->
            limits
                .count("failed activations by " + who, FAILURES_AN_HOUR, Duration.ofHours(1))
                .enforce("Too many wrong codes were tried in an hour."));
    try {
      Cycle cycle = database.transaction(() -> start(attempt, typed));
      guessers.forEach(who -> limits.takeBack("failed activations by " + who));
      return cycle;
    } catch (Problem refusal) {
      database.inTransaction(
          () ->
              audit.record(
                  Event.of(
                          "activation.failed",
                          Actor.user(attempt.userId()),
                          "user",
                          attempt.userId())
                      .failed()
                      .with("reason", refusal.code())));
      throw refusal;
    }
  }

  /** The one that ends last comes first. With a tenant, only those there. */
  public List<Cycle> cycles(UUID userId, @Nullable UUID tenantId) {
    return database.ofPerson(
        userId,
        () ->
            database.list(
                "select to_json(c) as cycle from cycles c where user_id = ? and tenant_id = coalesce(?, tenant_id) order by ends_at desc",
                row -> row.json("cycle", Cycle.class),
                userId,
                tenantId));
  }

  public boolean isRunning(UUID userId, UUID tenantId) {
    return cycles(userId, tenantId).stream()
        .anyMatch(cycle -> cycle.endsAt().isAfter(clock.instant()));
  }

  /**
   * Someone who has left can come back with a new code, so their cycle must not stand in the way.
   */
  @EventListener
  void on(MemberChanged change) {
    if (change.leftFreely()) {
      database.update(
          "insert into memberships_left_freely values (?, ?)",
          change.tenantId(),
          change.after().userId());
    }
    if (change.before().hasJoined() && !change.after().hasJoined()) {
      database
          .list(
              "update cycles set ends_at = ? where tenant_id = ? and user_id = ? and ends_at > ? returning id",
              row -> row.id("id"),
              clock.instant(),
              change.tenantId(),
              change.before().userId(),
              clock.instant())
          .forEach(
              id ->
                  audit.record(
                      Event.of("cycle.stopped", change.actor(), "cycle", id)
                          .in(change.tenantId())
                          .with("user_id", change.before().userId())));
    }
  }

  private Cycle start(Attempt attempt, String typed) {
    Problem invalid = new Problem(400, "invalid_code", "This is not a valid access code.");
    Problem used = Problem.conflict("code_already_used", "This access code was already used.");
    AccessCodes.AccessCode code =
        codes
            .find(typed)
            .filter(found -> !found.status().equals("revoked"))
            .orElseThrow(() -> invalid);
    Tenant tenant = tenants.get(code.tenantId());
    AccessCodeDefinition definition = code.definition();
    Instant now = clock.instant();
    if (!tenant.isActive()
        || (attempt.onlyTenant() != null && !attempt.onlyTenant().equals(tenant.slug()))) {
      throw invalid;
    } else if (code.status().equals("used")) {
      throw used;
    } else if (definition.expiresAt() != null && !definition.expiresAt().isAfter(now)) {
      throw new Problem(400, "code_expired", "This access code has expired.");
    } else if (definition.requireGesundheitsid() && !attempt.gesundheitsId()) {
      throw Problem.conflict(
          "gesundheitsid_required", "This access code needs a sign-in with GesundheitsID.");
    } else if (!tenant.admits(attempt.signIn().withSecondFactor())) {
      // Refuse before the code is spent: the required sign-in method may lead to another account.
      throw Problem.conflict(
          "login_method_not_allowed", "This access code's tenant needs another way to sign in.");
    }
    Account account =
        accounts
            .lock(attempt.userId())
            .filter(found -> found.isActive(now))
            .orElseThrow(() -> invalid);
    return database.changeTenant(
        tenant.id(),
        () -> {
          if (!codes.spend(code)) {
            throw used;
          } else if (isRunning(account.id(), tenant.id())) {
            throw Problem.conflict(
                "service_already_started",
                "The service has already been started. The code stays valid for when this cycle has ended.");
          }
          join(tenant, account);
          return record(
              new Cycle(
                  UUID.randomUUID(),
                  tenant.id(),
                  definition.plan(),
                  definition.group(),
                  definition.cohort(),
                  definition.region(),
                  now,
                  now.plusSeconds(definition.duration())),
              code,
              account.id());
        });
  }

  /**
   * A code accepts what is open to the person's proved address, or else makes a plain member. It
   * undoes neither a suspension nor a removal.
   */
  private void join(Tenant tenant, Account account) {
    Optional<Member> own = members.find(tenant.id(), account.id());
    if (own.filter(member -> member.is(Member.SUSPENDED)).isPresent()) {
      throw new Problem(403, "membership_suspended", "The person's membership there is suspended.");
    } else if (own.filter(Member::hasJoined).isPresent()
        || offers.acceptFrom(tenant.slug(), account.id())) {
      return;
    } else if (own.isPresent()
        && !database.exists(
            "select from memberships_left_freely where tenant_id = ? and user_id = ?",
            tenant.id(),
            account.id())) {
      throw new Problem(
          403,
          "membership_removed",
          "The person was removed from this tenant, and only a new invitation brings them back. The code stays valid.");
    }
    Authority by = Authority.full(tenant.id(), Actor.user(account.id()));
    String email = account.person().email();
    if (email != null
        && account.person().emailVerified()
        && members
            .withAddress(tenant.id(), email)
            .filter(member -> member.is(Member.PENDING))
            .isPresent()) {
      // The pending membership can no longer be accepted. Cancel it, so that it does not count
      // against the member limit. The person gets none of its roles.
      members.admit(by, account, member -> member.with(Member.CANCELLED));
    }
    members.admitBesidePending(by, account, MemberAccess.of(MemberAccess.DEFAULT_ROLES));
  }

  private Cycle record(Cycle cycle, AccessCodes.AccessCode code, UUID userId) {
    database.update(
        "insert into cycles select * from jsonb_populate_record(null::cycles, ?::jsonb)",
        Json.write(Json.tree(cycle).putPOJO("user_id", userId).putPOJO("code_id", code.id())));
    database.update(
        "update tenants set has_cycles = true where id = ? and not has_cycles", cycle.tenantId());
    audit.record(
        Event.of("cycle.started", Actor.user(userId), "cycle", cycle.id())
            .in(cycle.tenantId())
            .with("user_id", userId)
            .with("access_code", code.id())
            .with("after", cycle));
    return cycle;
  }
}
