package dev.lintel.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** With no time given, each connection performs exactly one operation. None opens a socket. */
class LoadTest {
  private static final URI SERVER = URI.create("http://localhost");

  private final Load load = new Load("example");

  @Test
  void countsTheOperationsOfEveryConnectionAndOfNoEarlierRun() throws InterruptedException {
    load.add(SERVER, http -> () -> {});
    load.add(SERVER, http -> () -> {});
    load.run(Duration.ZERO);

    assertThat(load.run(Duration.ZERO).operations()).isEqualTo(2);
  }

  @Test
  void oneWrongAnswerFailsTheRunWithItsCause() {
    Reply inactive = new Reply(SERVER.resolve("/introspect"), 200, List.of(), "{\"active\":false}");
    load.add(SERVER, http -> () -> {});
    load.add(SERVER, http -> () -> inactive.json().requireTrue("active"));

    assertThatThrownBy(() -> load.run(Duration.ZERO))
        .hasMessage("example: Expected active: true from /introspect, got 200: {\"active\":false}");
  }
}
