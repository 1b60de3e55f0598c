package dev.lintel.platform;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Lets questions that come while the database is answering others share the next statement. None
 * waits for company, and none gets an answer that was read before it asked.
 */
public final class SharedTrips<Q, A> {
  /** After it, a question goes by itself, so that one hung connection cannot hold up all. */
  private static final Duration PATIENCE = Duration.ofMillis(100);

  private record Asked<Q, A>(Q question, CompletableFuture<A> answer) {}

  private final BlockingQueue<Asked<Q, A>> waiting = new LinkedBlockingQueue<>();
  private final Semaphore trips =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2), true);
  private final Function<List<Q>, List<A>> statement;

  /** The statement gives an answer for each question, in their order. */
  public SharedTrips(Function<List<Q>, List<A>> statement) {
    this.statement = statement;
  }

  public A ask(Q question) {
    // A transaction must see its own changes, and no one else may.
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      return statement.apply(List.of(question)).get(0);
    }
    Asked<Q, A> own = new Asked<>(question, new CompletableFuture<>());
    waiting.add(own);
    boolean inTurn = awaitTurn();
    try {
      if (!own.answer().isDone()) {
        answerAll();
      }
    } finally {
      if (inTurn) {
        trips.release();
      }
    }
    try {
      return own.answer().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  private boolean awaitTurn() {
    try {
      return trips.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private void answerAll() {
    List<Asked<Q, A>> taken = new ArrayList<>();
    waiting.drainTo(taken);
    try {
      List<A> answers =
          taken.isEmpty()
              ? List.of()
              : statement.apply(taken.stream().map(Asked::question).toList());
      for (int i = 0; i < taken.size(); i++) {
        taken.get(i).answer().complete(answers.get(i));
      }
    } catch (RuntimeException | Error e) {
      taken.forEach(asked -> asked.answer().completeExceptionally(e));
    }
  }
}
