package dev.lintel.standins;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PortsTest {
  @Test
  void noneIsGivenTwiceOrFromTheRangeOfTheSystem() {
    assertThat(IntStream.generate(Ports::next).limit(100))
        .doesNotHaveDuplicates()
        .allMatch(port -> port < 32_768);
  }

  @Test
  void oneThatIsInUseIsPassedOver() throws IOException {
    try (var busy = new ServerSocket(Ports.next() + 1, 1, InetAddress.getLoopbackAddress())) {
      assertThat(Ports.next()).isGreaterThan(busy.getLocalPort());
    }
  }
}
