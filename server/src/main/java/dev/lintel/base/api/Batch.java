package dev.lintel.base.api;

import dev.lintel.base.input.Problem;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;

/** The answer to many requests in one. Each item stands or falls alone, in its own transaction. */
public record Batch(List<Outcome> items) {
  public static final int MAX_ITEMS = 500;

  /**
   * What the item would have got by itself: a {@code result}, or the {@code code} and {@code
   * detail} of a refusal.
   */
  public record Outcome(
      int status, @Nullable Object result, @Nullable String code, @Nullable String detail) {
    public static Outcome of(Problem problem) {
      return new Outcome(problem.status(), null, problem.code(), problem.detail());
    }
  }

  public static <T> Batch of(List<T> requests, Function<T, ResponseEntity<?>> single) {
    return new Batch(requests.stream().map(request -> attempt(request, single)).toList());
  }

  private static <T> Outcome attempt(T request, Function<T, ResponseEntity<?>> single) {
    try {
      ResponseEntity<?> answer = single.apply(request);
      return new Outcome(answer.getStatusCode().value(), answer.getBody(), null, null);
    } catch (RuntimeException e) {
      return Outcome.of(Problem.of(e));
    }
  }
}
