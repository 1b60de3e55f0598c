package dev.lintel.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/** One whole run against a provider: every workload, then memory, then a restart. */
final class Benchmark {
  private final Provider provider;
  private final Plan plan;

  Benchmark(Provider provider, Plan plan) {
    this.provider = provider;
    this.plan = plan;
  }

  Report run() throws IOException, InterruptedException {
    Endpoints endpoints = Endpoints.discover(provider.issuer());
    // The workloads share most of their code. Without this round, the first would be measured on
    // a colder server than the last, and on code that was compiled for it alone.
    for (Workload workload : plan.workloads) {
      System.err.println("Warming up " + workload);
      try (Load load = new Load(workload.toString())) {
        connect(load, workload, endpoints);
        load.run(plan.earlyWarmUp());
      }
    }
    List<Measurement> measurements = new ArrayList<>();
    for (Workload workload : plan.workloads) {
      System.err.println("Measuring " + workload);
      measurements.add(measure(workload, endpoints));
    }
    OptionalLong resident = Machine.residentBytes(provider.server());
    System.err.println("Restarting");
    return new Report(
        provider.description(),
        Machine.description(),
        plan.flags(),
        measurements,
        resident,
        provider.restart());
  }

  /** No request is under way when CPU time is read, so it belongs to just the counted ones. */
  private Measurement measure(Workload workload, Endpoints endpoints)
      throws IOException, InterruptedException {
    try (Load load = new Load(workload.toString())) {
      connect(load, workload, endpoints);
      load.run(plan.lateWarmUp());
      CpuTime before = CpuTime.of(provider);
      Load.Result result = load.run(plan.window());
      return new Measurement(workload, result, CpuTime.of(provider).since(before));
    }
  }

  private void connect(Load load, Workload workload, Endpoints endpoints) {
    for (int number = 0; number < plan.connections; number++) {
      Provider.Person person = provider.person(number);
      Provider.Client client = provider.client(workload.algorithm());
      load.add(
          endpoints.token(), http -> workload.prepare(new App(http, endpoints, client), person));
    }
  }
}
