package dev.lintel.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("drill")
class DrillsTest {
  @Test
  void eachDrillHoldsInItsShortForm() throws Exception {
    List<String> report = new ArrayList<>();
    try (Workspace workspace = new Workspace()) {
      new Drills(
              workspace,
              Duration.ofSeconds(1),
              line -> {
                System.out.println(line);
                report.add(line);
              })
          .run();
    }
    assertThat(report).last().asString().contains("the audit trail verifies");
  }
}
