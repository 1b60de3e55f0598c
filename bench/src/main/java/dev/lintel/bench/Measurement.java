package dev.lintel.bench;

import java.time.Duration;

/** One workload's measured window, and the CPU time that was spent in it. */
record Measurement(Workload workload, Load.Result load, CpuTime cpu) {
  double perSecond() {
    return load.operations() * 1e9 / load.elapsed().toNanos();
  }

  double p95Millis() {
    return load.p95().toNanos() / 1e6;
  }

  double millisPerOperation(Duration spent) {
    return spent.toNanos() / 1e6 / load.operations();
  }

  double cost() {
    return cpu.millis() / load.operations();
  }
}
