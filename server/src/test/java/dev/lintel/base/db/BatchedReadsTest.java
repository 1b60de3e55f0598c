package dev.lintel.base.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lintel.testing.Together;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class BatchedReadsTest {
  @Test
  void eachGetsItsOwnAnswerAndNoneOneFromBeforeItAsked() {
    AtomicLong ticks = new AtomicLong();
    AtomicLong statements = new AtomicLong();
    BatchedReads<Integer, long[]> trips =
        new BatchedReads<>(
            questions -> {
              statements.incrementAndGet();
              long readAt = ticks.incrementAndGet();
              LockSupport.parkNanos(2_000_000);
              return questions.stream().map(question -> new long[] {question, readAt}).toList();
            });
    int askers = Runtime.getRuntime().availableProcessors() * 8;

    Together.run(
        askers,
        number -> {
          for (int round = 0; round < 20; round++) {
            long askedAt = ticks.incrementAndGet();
            long[] answer = trips.ask(number);
            assertThat(answer[0]).isEqualTo((long) number);
            assertThat(answer[1]).isGreaterThan(askedAt);
          }
          return number;
        });
    assertThat(statements).hasValueLessThan(askers * 20L);
  }

  @Test
  void aFailureReachesAllWhoSharedItAndTheNextTripGoes() {
    AtomicBoolean down = new AtomicBoolean(true);
    BatchedReads<Integer, Integer> trips =
        new BatchedReads<>(
            questions -> {
              LockSupport.parkNanos(2_000_000);
              if (down.get()) {
                throw new IllegalStateException("away");
              }
              return questions;
            });

    Together.run(8, number -> assertThatThrownBy(() -> trips.ask(number)).hasMessage("away"));
    down.set(false);
    assertThat(trips.ask(7)).isEqualTo(7);
  }
}
