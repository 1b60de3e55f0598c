package dev.lintel.directory.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.recording.Actor;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.stereotype.Service;

/** A person's authenticator app. */
@Service
public final class Authenticators {
  private static final int WRONG_A_DAY = 20;
  private static final int FAILURES_BEFORE_NOTICE = 4;
  private static final Duration DAY = Duration.ofDays(1);

  public enum Answer {
    RIGHT,
    WRONG,
    /** The daily limit of wrong codes is reached, so this one was not checked. */
    TOO_MANY
  }

  private final Limits limits;
  private final Database database;
  private final SecurityLog log;
  private final Clock clock;
  private final Sealer seeds;

  private final RecoveryCodes recoveryCodes;

  Authenticators(
      Database database,
      SecurityLog log,
      Clock clock,
      RootKey root,
      Limits limits,
      RecoveryCodes recoveryCodes) {
    this.limits = limits;
    this.database = database;
    this.log = log;
    this.clock = clock;
    this.seeds = root.sealer("totp seeds");

    this.recoveryCodes = recoveryCodes;
  }

  public boolean isSetUp(UUID userId) {
    return database.exists("select from authenticators where user_id = ?", userId);
  }

  /** Returns the recovery codes. Empty if the code is wrong, or there already is an app. */
  public Optional<List<String>> setUp(UUID userId, String seed, String typed) {
    Optional<Long> step = Totp.step(seed, Codes.plain(typed), clock.instant());
    return database.transaction(
        () -> {
          if (step.isEmpty()
              || !database
                  .insert("authenticators")
                  .set("user_id", userId)
                  .set("seed", seeds.seal(seed.getBytes(UTF_8), userId.toString()))
                  .set("last_step", step.get())
                  .set("created_at", clock.instant())
                  .unlessTaken("user_id")
                  .run()) {
            return Optional.empty();
          }
          log.changed("authenticator.added", userId);
          return Optional.of(recoveryCodes.issue(userId));
        });
  }

  /**
   * Whoever gets here has the first factor, so the owner is told of guessing, once a day.
   *
   * @param guesser whose wrong codes are counted together
   */
  public Answer accept(UUID userId, String guesser, String typed) {
    String tries = "second factor " + guesser;
    boolean tooMany = limits.exceeded(tries, WRONG_A_DAY, DAY).isPresent();
    if (!tooMany && spend(userId, typed)) {
      limits.takeBack(tries);
      return Answer.RIGHT;
    }
    if (limits.exceeded("wrong " + tries, FAILURES_BEFORE_NOTICE, DAY).isPresent()
        && limits.exceeded("told of " + tries, 1, DAY).isEmpty()) {
      log.tell("wrong_factor", userId);
    }
    return tooMany ? Answer.TOO_MANY : Answer.WRONG;
  }

  /** Takes a code of the app, none twice (RFC 6238 5.2), or a recovery code, each once. */
  private boolean spend(UUID userId, String typed) {
    String code = Codes.plain(typed);
    if (!code.matches("\\d{6}")) {
      return recoveryCodes.spend(userId, code);
    }
    return database
        .find("select seed from authenticators where user_id = ?", row -> row.bytes("seed"), userId)
        .flatMap(bytes -> seeds.open(bytes, userId.toString()))
        .flatMap(seed -> Totp.step(new String(seed, UTF_8), code, clock.instant()))
        .filter(
            step ->
                database.update(
                        "update authenticators set last_step = ? where user_id = ? and last_step < ?",
                        step,
                        userId,
                        step)
                    == 1)
        .isPresent();
  }

  public boolean remove(UUID userId, UUID sessionId) {
    return database.transaction(
        () -> {
          boolean found =
              database.update("delete from authenticators where user_id = ?", userId) == 1;
          if (found) {
            log.replaced("authenticator.removed", userId, Actor.user(userId), sessionId);
          }
          return found;
        });
  }
}
