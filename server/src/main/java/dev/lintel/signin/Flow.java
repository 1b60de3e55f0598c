package dev.lintel.signin;

import dev.lintel.tenants.Seat;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A request, and how far the person has come with it. It travels sealed in the page's address and
 * form, and is stored nowhere.
 *
 * @param sessionId whose answers these are
 * @param answers by the name of the step
 * @param shown the seat as far as the last page showed it, which no other tab can change
 * @param setback why the last form has to be filled in again
 */
record Flow(
    SignInRequest request,
    @Nullable UUID sessionId,
    Map<String, String> answers,
    @Nullable Seat shown,
    @Nullable Setback setback) {

  /** The {@code reason} is the end of a text's key. */
  record Setback(String reason, @Nullable String username, @Nullable Instant until) {}

  static Flow of(SignInRequest request) {
    return new Flow(request, null, Map.of(), null, null);
  }

  /** What was answered in one session never counts in another. */
  Flow in(@Nullable UUID session) {
    return Objects.equals(session, sessionId)
        ? this
        : new Flow(request, session, Map.of(), null, setback);
  }

  Flow answered(String step, String answer) {
    Map<String, String> more = new HashMap<>(answers);
    more.put(step, answer);
    return new Flow(request, sessionId, more, shown, null);
  }

  Flow setBack(@Nullable Setback why) {
    return new Flow(request, sessionId, answers, shown, why);
  }

  Flow showing(Seat seat) {
    return new Flow(request, sessionId, answers, seat, null);
  }
}
