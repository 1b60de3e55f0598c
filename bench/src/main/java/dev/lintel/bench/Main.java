package dev.lintel.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The entry point. The report goes to standard output, progress and failures to standard error. */
@Command(
    name = "bench/run",
    description = "Start Lintel on a temporary data folder, load it and print what it costs.",
    showDefaultValues = true,
    sortOptions = false,
    footer = {
      "",
      "LINTEL_JAVA_HOME and LINTEL_JAVA_OPTIONS reach the server; other settings do not.",
      "It is started twice, so give each Flight Recorder file a name of its own:",
      "  LINTEL_JAVA_OPTIONS=-XX:StartFlightRecording=filename=%%t.jfr bench/run"
    })
public final class Main implements Callable<Integer> {
  @Mixin Plan plan = new Plan();

  @Option(names = "--kms-wrapped", description = "Hold the keys in that mode, on a stand-in KMS.")
  boolean kmsWrapped;

  @Option(
      names = "--scale",
      description = "Instead: decisions, lists and an import, with a million members.")
  boolean scale;

  @Option(names = "--audit", description = "Instead: filtered pages out of five million records.")
  boolean audit;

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
      Path launcher = Path.of(System.getProperty("lintel.launcher", "./lintel"));
      try (WrappingKms kms = kmsWrapped ? new WrappingKms() : null;
          LintelServer server =
              new LintelServer(
                  launcher, plan.connections, kms == null ? Map.of() : kms.settings())) {
        server.start();
        System.out.print(
            scale
                ? new ScaleBenchmark(server, plan).run()
                : audit
                    ? new TrailBenchmark(server, plan).run()
                    : new Benchmark(server, plan).run().markdown());
      }
      return 0;
    } catch (Failure | IOException e) {
      System.err.println("The run failed. " + Failure.describe(e));
      return 1;
    }
  }
}
