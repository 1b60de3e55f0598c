package dev.lintel.app.cli;

import dev.lintel.app.embedded.DataFolder;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.OperatorError;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The database that an operator's task works on: the configured one, or that of {@code dev}. */
final class Target {
  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "Work on the database of \"dev\" in this folder, running or not.")
  @Nullable String data;

  Settings open(Lifetime lifetime) {
    Settings settings = new Environment().flag(Setting.DATA, data).settings();
    Path folder = settings.get(Setting.DATA);
    boolean isDev = Files.isDirectory(folder.resolve("postgres"));
    if (data == null && (settings.find(Setting.DATABASE_URL).isPresent() || !isDev)) {
      settings.require(Setting.DATABASE_URL);
      return settings;
    }
    if (!isDev) {
      throw new OperatorError(folder + " is not a folder in which \"lintel dev\" has run.");
    }
    return lifetime.hold(DataFolder.share(folder)).configure(settings);
  }

  Application application(Lifetime lifetime, Application.Task task) {
    return lifetime.hold(Application.forCommand(open(lifetime), Clock.systemUTC(), task));
  }
}
