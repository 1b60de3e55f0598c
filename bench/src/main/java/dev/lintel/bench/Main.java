package dev.lintel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point. The report goes to standard output, progress and failures to standard error. */
@Command(
    name = "bench/run",
    description = "Start Lintel in a temporary folder, load it and print what it costs.",
    showDefaultValues = true,
    sortOptions = false,
    footer = {
      "",
      "LINTEL_JAVA_HOME and LINTEL_JAVA_OPTIONS reach the server; other settings do not.",
      "It is started twice, so give each Flight Recorder file a name of its own:",
      "  LINTEL_JAVA_OPTIONS=-XX:StartFlightRecording=filename=$PWD/%%t.jfr bench/run"
    })
public final class Main implements Callable<Integer> {
  @Mixin Plan plan = new Plan();

  @Option(names = "--compare", description = "Then do the same to Keycloak, and compare the two.")
  boolean compare;

  @Option(names = "--kms-wrapped", description = "Hold the keys in that mode, on a stand-in KMS.")
  boolean kmsWrapped;

  @Option(
      names = "--scale",
      description = "Instead: growth, a purge, lists and an import, with a million members.")
  boolean scale;

  @Option(names = "--audit", description = "Instead: filtered pages out of five million records.")
  boolean audit;

  @Option(names = "--mixed", description = "Instead: latencies at 1,000 mixed requests a second.")
  boolean mixed;

  @Option(names = "--own-claims", description = "Instead: what five own claims add to a refresh.")
  boolean ownClaims;

  @Option(
      names = "--drills",
      description = "Instead: faults and overload, on two nodes behind nginx.")
  boolean drills;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    System.exit(new CommandLine(new Main()).setExpandAtFiles(false).execute(arguments));
  }

  @Override
  public Integer call() throws InterruptedException {
    try {
      plan.check();
      try (Workspace workspace = new Workspace()) {
        if (drills) {
          new Drills(workspace, plan.window(), line -> System.out.println("- " + line)).run();
        } else {
          System.out.print(measure(workspace));
        }
      }
      return 0;
    } catch (Failure | IOException e) {
      System.err.println("The run failed. " + Failure.describe(e));
      return 1;
    }
  }

  private String measure(Workspace workspace) throws IOException, InterruptedException {
    Report lintel;
    try (WrappingKms kms = kmsWrapped ? new WrappingKms() : null;
        LintelServer server =
            new LintelServer(
                workspace, plan.connections, kms == null ? Map.of() : kms.settings())) {
      if (scale) {
        return new ScaleBenchmark(server, plan).run();
      } else if (audit) {
        return new TrailBenchmark(server, plan).run();
      } else if (ownClaims) {
        return new OwnClaimsBenchmark(server, plan).run();
      } else if (mixed) {
        try (MixedLoad load = new MixedLoad(server, plan.connections)) {
          load.run(Duration.ofSeconds(plan.warmUp));
          return load.run(plan.window());
        }
      }
      lintel = new Benchmark(server, plan).run();
    }
    if (!compare) {
      return lintel.markdown();
    }
    System.err.println("Setting up Keycloak");
    try (KeycloakServer keycloak =
        new KeycloakServer(workspace, Path.of(System.getProperty("keycloak")), plan.connections)) {
      return new Comparison(lintel, new Benchmark(keycloak, plan).run()).markdown();
    }
  }
}
