package dev.lintel.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/** User plus system time. A part is empty where the platform cannot tell it in full. */
record CpuTime(Optional<Duration> server, Optional<Duration> database) {
  static CpuTime of(Provider provider) throws IOException {
    return new CpuTime(
        provider.server().info().totalCpuDuration(), ProcessTree.cpuTime(provider.database()));
  }

  CpuTime since(CpuTime earlier) {
    return new CpuTime(
        server.flatMap(now -> earlier.server.map(now::minus)),
        database.flatMap(now -> earlier.database.map(now::minus)));
  }

  /** Server and database, or only the server where the platform tells no more. */
  double millis() {
    return total().or(this::server).map(spent -> spent.toNanos() / 1e6).orElse(Double.NaN);
  }

  Optional<Duration> total() {
    return server.flatMap(part -> database.map(part::plus));
  }
}
