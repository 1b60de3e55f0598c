package dev.lintel.app.cli;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.RoleRights;
import dev.lintel.base.db.Schema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "migrate", description = "Bring the database's schema up to this release.")
final class MigrateCommand implements Runnable {
  @Mixin Target target = new Target();

  @Override
  public void run() {
    try (Lifetime lifetime = new Lifetime()) {
      Settings settings = target.open(lifetime);
      Schema.migrate(settings);
      RoleRights.logWarning(lifetime.hold(new Database(settings.get(Setting.DATABASE_URL), 2)));
      System.out.println("The schema is up to date.");
    }
  }
}
