package dev.lintel.base.db;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Batches reads: those that arrive while a statement is running share the next one. No read waits
 * for a batch to fill, and none gets a result that was read before it arrived.
 */
public final class BatchedReads<Q, A> {
  /** After this a read runs without a permit, so that one hung connection cannot hold up all. */
  private static final Duration LONGEST_WAIT = Duration.ofMillis(100);

  private record Asked<Q, A>(Q question, CompletableFuture<A> answer, Thread asker) {}

  private final BlockingQueue<Asked<Q, A>> waiting = new LinkedBlockingQueue<>();
  private final Semaphore statementPermits =
      new Semaphore(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
  private final Function<List<Q>, List<A>> statement;

  /** The statement gives an answer for each question, in their order. */
  public BatchedReads(Function<List<Q>, List<A>> statement) {
    this.statement = statement;
  }

  public A ask(Q question) {
    // A transaction must see its own changes, and no one else may.
    if (TransactionSynchronizationManager.isActualTransactionActive()) {
      return statement.apply(List.of(question)).get(0);
    }
    Asked<Q, A> own = new Asked<>(question, new CompletableFuture<>(), Thread.currentThread());
    waiting.add(own);
    awaitAnswerOrRun(own);
    try {
      return own.answer().join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }

  /**
   * Parks instead of queueing for a permit, so that threads with an answer leave at once and need
   * not wake each other in turn.
   */
  private void awaitAnswerOrRun(Asked<Q, A> own) {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    while (!own.answer().isDone()) {
      if (statementPermits.tryAcquire()) {
        try {
          answerAll();
        } finally {
          releasePermit();
        }
        return;
      }
      long left = deadline - System.nanoTime();
      if (left <= 0 || Thread.currentThread().isInterrupted()) {
        answerAll();
        return;
      }
      LockSupport.parkNanos(left);
    }
  }

  /**
   * Releases before waking the next, so that a read that is not yet in the queue finds a free
   * permit.
   */
  private void releasePermit() {
    statementPermits.release();
    Asked<Q, A> next = waiting.peek();
    if (next != null) {
      LockSupport.unpark(next.asker());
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
    taken.forEach(asked -> LockSupport.unpark(asked.asker()));
  }
}
