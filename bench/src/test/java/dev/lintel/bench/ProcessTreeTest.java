package dev.lintel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProcessTreeTest {
  @Test
  void readsTheFourTimesWhateverTheProcessIsCalled() {
    String line = "42 (a) b (c) S 1 42 42 0 -1 4194560 901 902 903 904 1 20 300 4000 20 0 1 0 77\n";

    assertThat(ProcessTree.Stat.parse(line)).isEqualTo(new ProcessTree.Stat(42, 21, 4300));
  }

  @Test
  void addsUpLivingAndExitedChildren() {
    var tree = List.of(new ProcessTree.Stat(1, 5, 100), new ProcessTree.Stat(2, 30, 0));

    assertThat(ProcessTree.settledTotal(() -> tree)).isEqualTo(Duration.ofMillis(1350));
  }

  @Test
  void doesNotLoseAChildThatExitsDuringAReading() {
    var childMissed = List.of(new ProcessTree.Stat(1, 5, 100));
    var childReaped = List.of(new ProcessTree.Stat(1, 5, 130));
    var readings = List.of(childMissed, childReaped, childReaped).iterator();

    assertThat(ProcessTree.settledTotal(readings::next)).isEqualTo(Duration.ofMillis(1350));
  }
}
