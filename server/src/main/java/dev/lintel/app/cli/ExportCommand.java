package dev.lintel.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.provisioning.manifest.Export;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "export", description = "Print the configuration as a manifest, without secrets.")
final class ExportCommand implements Runnable {
  @Mixin Target target = new Target();

  @Override
  public void run() {
    try (Lifetime lifetime = new Lifetime()) {
      // As bytes, since the console's own encoding may not have every character.
      System.out.writeBytes(
          target
              .application(lifetime, Application.Task.READ)
              .service(Export.class)
              .yaml()
              .getBytes(UTF_8));
      System.out.flush();
    }
  }
}
