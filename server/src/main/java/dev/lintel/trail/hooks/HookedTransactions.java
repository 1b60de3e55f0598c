package dev.lintel.trail.hooks;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.users.Admission;
import dev.lintel.directory.users.Person;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Runs a transaction that may need the hooks' word, and holds nothing while they are asked. Only
 * the work itself can tell whether it makes an account, so it runs until its questions are known,
 * is rolled back, and runs again with the answers.
 */
@Service
public final class HookedTransactions implements Admission {
  /** More than two are needed only if the person or the hooks change in between. */
  private static final int MOST_RUNS = 4;

  private static final class Attempt {
    final Question.Context context;
    final UUID newAccountId = UUID.randomUUID();
    final Set<Question> open = new LinkedHashSet<>();
    final Map<Question, Map<String, Object>> allowed = new HashMap<>();

    Attempt(Question.Context context) {
      this.context = context;
    }
  }

  private static final class OpenQuestions extends RuntimeException {
    OpenQuestions() {
      super(null, null, false, false);
    }
  }

  private static final ThreadLocal<@Nullable Attempt> CURRENT = new ThreadLocal<>();

  private final Hooks hooks;
  private final Verdicts verdicts;
  private final Database database;

  HookedTransactions(Hooks hooks, Verdicts verdicts, Database database) {
    this.hooks = hooks;
    this.verdicts = verdicts;
    this.database = database;
  }

  /**
   * Throws {@link Verdict.Refused}, with nothing done. Until it commits, the work must change only
   * the database.
   *
   * @param context for an account that the work may create
   */
  public <T> T run(Question.Context context, Supplier<T> work) {
    if (CURRENT.get() != null) {
      return work.get();
    }
    Attempt attempt = new Attempt(context);
    CURRENT.set(attempt);
    try {
      for (int run = 0; run < MOST_RUNS; run++) {
        try {
          return database.transaction(
              () -> {
                T result = work.get();
                if (!attempt.open.isEmpty()) {
                  throw new OpenQuestions();
                }
                return result;
              });
        } catch (OpenQuestions e) {
          attempt.open.forEach(
              question -> attempt.allowed.put(question, verdicts.on(question).allowedClaims()));
          attempt.open.clear();
        }
      }
      throw Problem.unavailable("The account kept changing while the hooks were asked. Try again.");
    } finally {
      CURRENT.remove();
    }
  }

  /**
   * It fails outside {@link #run} even without hooks, so that no way in can forget them unnoticed.
   */
  @Override
  public UUID admit(Person person) {
    Attempt attempt = current();
    var question =
        new Question(
            Hook.REGISTRATION, Question.User.of(attempt.newAccountId, person), attempt.context);
    if (!hooks.enabledFor(Hook.REGISTRATION).isEmpty() && !attempt.allowed.containsKey(question)) {
      attempt.open.add(question);
    }
    return attempt.newAccountId;
  }

  /** The claims for a sign-in that the work of {@link #run} is about to end. */
  public Map<String, Object> claims(Question signIn) {
    Attempt attempt = current();
    Map<String, Object> claims = attempt.allowed.get(signIn);
    if (claims == null) {
      attempt.open.add(signIn);
      throw new OpenQuestions();
    }
    return claims;
  }

  private static Attempt current() {
    Attempt attempt = CURRENT.get();
    if (attempt == null) {
      throw new IllegalStateException("This must run inside HookedTransactions.run");
    }
    return attempt;
  }
}
