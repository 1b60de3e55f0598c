package dev.lintel.base.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogLinesTest {
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void noTokenGetsThroughAndNoTextStartsALine(boolean json) {
    String text =
        "eyJhbGciOiJSUzI1NiJ9.eyJzdWIiOiIxIn0.c2ln and lrt_" + "r".repeat(64) + "\nERROR forged";
    LoggingEvent event =
        new LoggingEvent(
            "",
            new LoggerContext().getLogger("a.B"),
            Level.WARN,
            text,
            new IllegalStateException(text),
            null);
    LogLines.writeJson(json);
    try {
      assertThat(new LogLines().doLayout(event))
          .contains("[removed] and [removed]", "IllegalStateException")
          .doesNotContain("eyJ", "rrrr", "\nERROR");
    } finally {
      LogLines.writeJson(false);
    }
  }
}
