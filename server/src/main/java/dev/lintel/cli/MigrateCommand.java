package dev.lintel.cli;

import dev.lintel.platform.Schema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "migrate", description = "Bring the database's schema up to this release.")
final class MigrateCommand implements Runnable {
  @Mixin Target target = new Target();

  @Override
  public void run() {
    try (Lifetime lifetime = new Lifetime()) {
      Schema.migrate(target.open(lifetime));
      System.out.println("The schema is up to date.");
    }
  }
}
