package dev.lintel.directory.users;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.db.Limits;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Secret;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/**
 * Six-digit codes that prove an address. Asking for one, and guessing at one, go the same way
 * whether or not anyone was sent it.
 */
@Service
public final class Codes {
  private static final Pattern SEPARATORS = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\p{Pd}]");
  private static final int SENDS_AN_HOUR = 5;
  private static final Duration DAY = Duration.ofDays(1);

  public enum Answer {
    RIGHT,
    WRONG,
    /** Expired, used, or tried too often. */
    SPENT
  }

  /** An address that was proved, and the account that had it when the code was sent. */
  public record Proof(String address, @Nullable UUID userId) {}

  /**
   * What came of a try.
   *
   * @param failure the reason to record, or null if there is nothing to record
   * @param userId the account that the code was sent for
   */
  public record Outcome(Answer answer, @Nullable String failure, @Nullable UUID userId) {}

  private record Tried(boolean right, String nameKey, @Nullable UUID userId) {}

  private final Database database;
  private final Limits limits;
  private final Settings settings;
  private final Clock clock;
  private final Digester digests;
  private final SecureRandom random = new SecureRandom();

  Codes(Database database, Limits limits, Settings settings, Clock clock, RootKey root) {
    this.database = database;
    this.limits = limits;
    this.settings = settings;
    this.clock = clock;
    this.digests = root.digester("mailed codes");
  }

  /** A code without what typing and pasting add to it: spaces, dashes, capitals, wide digits. */
  public static String plain(String typed) {
    return SEPARATORS
        .matcher(Normalizer.normalize(typed, Normalizer.Form.NFKC))
        .replaceAll("")
        .toLowerCase(Locale.ROOT);
  }

  /** Counts a request for a code. If there were too many, returns when the next may come. */
  public Optional<Instant> tooManyRequests(String name) {

    return limits
        .exceeded(
            "codes from " + subscriber(),
            settings.get(Setting.ADDRESS_FAILURES),
            settings.get(Setting.ADDRESS_WINDOW))
        .or(
            () ->
                limits.exceeded(
                    "codes for " + Names.canonical(name), SENDS_AN_HOUR, Duration.ofHours(1)));
  }

  /**
   * Makes a code and gives it to {@code mailer}, in one transaction.
   *
   * @param proves null if no code may be right
   */
  public void issue(
      UUID id, String name, @Nullable Proof proves, Duration lifetime, Consumer<Secret> mailer) {

    String code = String.format(Locale.ROOT, "%06d", random.nextInt(1_000_000));
    database.inTransaction(
        () -> {
          database
              .insert("codes")
              .set("id", id)
              .set("name_key", digests.text(Names.canonical(name)))
              .set(
                  "code_digest", digests.text(id + " " + (proves == null ? Randoms.token() : code)))
              .set("address", proves == null ? null : proves.address())
              .set("user_id", proves == null ? null : proves.userId())
              .set("expires_at", clock.instant().plus(lifetime))
              .run();
          mailer.accept(new Secret(code));
        });
  }

  public boolean exists(UUID id) {
    return database.exists("select from codes where id = ?", id);
  }

  /** Checks a code. After a right one, its {@link Proof} can be spent for a limited time. */
  public Outcome answer(UUID id, String digits) {
    Instant now = clock.instant();
    // The try is counted by the statement that judges it, so parallel guesses get no more.
    Tried tried =
        database
            .find(
                """
                update codes set tries = tries + 1
                where id = ? and not proved and tries < ? and expires_at > ?
                returning *
                """,
                row ->
                    new Tried(
                        digests.matches(id + " " + digits, row.text("code_digest")),
                        row.text("name_key"),
                        row.optionalId("user_id")),
                id,
                settings.get(Setting.MAIL_CODE_TRIES),
                now)
            .orElse(null);
    if (tried == null) {
      return proof(id).isPresent() ? new Outcome(Answer.RIGHT, null, null) : spent(id);
    }
    int daily = settings.get(Setting.MAIL_CODE_DAILY_TRIES);
    if (limits.exceeded("tries for " + tried.nameKey(), daily, DAY).isPresent()) {
      return new Outcome(Answer.SPENT, "exhausted_code", tried.userId());
    }
    // An account has several names. Saying that its limit is reached would reveal that they belong
    // together, so the answer is only "wrong".
    String account = tried.userId() == null ? tried.nameKey() : tried.userId().toString();
    boolean tooMany = limits.exceeded("tries at " + account, daily, DAY).isPresent();
    if (tooMany || !tried.right()) {
      return new Outcome(Answer.WRONG, tooMany ? "exhausted_code" : "wrong_code", tried.userId());
    }
    // Only wrong tries count against the day, so signing in by code every hour is fine.
    limits.takeBack("tries for " + tried.nameKey());
    limits.takeBack("tries at " + account);
    database.update(
        "update codes set proved = true, expires_at = ? where id = ?",
        now.plus(settings.get(Setting.NEW_PASSWORD_TTL)),
        id);
    return new Outcome(Answer.RIGHT, null, tried.userId());
  }

  /** Whether the code can still be answered, so that a page should ask for it. */
  public boolean canBeTried(UUID id) {
    return database.exists(
        "select from codes where id = ? and tries < ? and expires_at > ?",
        id,
        settings.get(Setting.MAIL_CODE_TRIES),
        clock.instant());
  }

  /**
   * Whether to record a request that is over the limit. Not all are, since anyone could fill the
   * audit trail with them.
   */
  public boolean isFirstRefusal() {
    return limits
        .exceeded("refused codes from " + subscriber(), 1, settings.get(Setting.ADDRESS_WINDOW))
        .isEmpty();
  }

  public Optional<Proof> proof(UUID id) {
    return database.find(
        "select * from codes where id = ? and proved and expires_at > ?",
        Codes::read,
        id,
        clock.instant());
  }

  /**
   * Uses a proof up, and with it every other code for that address. Of several at once, one wins.
   */
  public boolean spend(UUID id, Proof proof) {
    database.lock("codes of " + Names.canonical(proof.address()));
    if (proof(id).isEmpty()) {
      return false;
    }
    // Not deleted: a stranger's code that suddenly counted as spent would show that there is an
    // account.
    database.update(
        "update codes set code_digest = '', proved = false, tries = case when proved then 999 else tries end where address = ? or address = any(?)",
        proof.address(),
        Names.spellings(proof.address()));
    return true;
  }

  @Bean
  static Expiring expiringCodes() {
    return new Expiring(List.of("codes"));
  }

  /**
   * Only a few tries of a spent code are recorded, since anyone could fill the audit trail with
   * them.
   */
  private Outcome spent(UUID id) {
    if (limits
        .exceeded("dead code " + id, settings.get(Setting.MAIL_CODE_TRIES), DAY)
        .isPresent()) {
      return new Outcome(Answer.SPENT, null, null);
    }
    return database
        .find(
            "select * from codes where id = ?",
            row ->
                new Outcome(
                    Answer.SPENT,
                    row.time("expires_at").isAfter(clock.instant())
                        ? "exhausted_code"
                        : "expired_code",
                    row.optionalId("user_id")),
            id)
        .orElse(new Outcome(Answer.SPENT, "expired_code", null));
  }

  private static String subscriber() {
    return IpAddresses.subscriber(requireNonNull(Origin.current().address()));
  }

  private static Proof read(Row row) {
    return new Proof(row.text("address"), row.optionalId("user_id"));
  }
}
