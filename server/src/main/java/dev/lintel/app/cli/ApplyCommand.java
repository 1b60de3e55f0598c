package dev.lintel.app.cli;

import dev.lintel.provisioning.manifest.Changeset;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "apply", description = "Apply a manifest. Running nodes follow within 2 seconds.")
final class ApplyCommand implements Runnable {
  @Mixin Target target = new Target();

  @Parameters(paramLabel = "FILE", description = "The manifest.")
  Path file = Path.of("");

  @Option(names = "--dry-run", description = "Say what would change, and change nothing.")
  boolean dryRun;

  @Override
  public void run() {
    Manifest manifest = Manifest.read(file, System.getenv());
    try (Lifetime lifetime = new Lifetime()) {
      Manifests manifests =
          target
              .application(lifetime, dryRun ? Application.Task.READ : Application.Task.WRITE)
              .service(Manifests.class);
      Changeset result = dryRun ? manifests.rehearse(manifest) : manifests.apply(manifest);
      result.changed().forEach(entry -> System.out.println("  " + entry));
      System.out.printf(
          dryRun
              ? "Would apply %d; %d unchanged. Nothing was changed.%n"
              : "Applied %d; %d unchanged.%n",
          result.changed().size(),
          result.unchanged());
    }
  }
}
