package dev.lintel.app.cli;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Secret;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.ui.console.FirstRun;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.Callable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "serve", description = "Run for production, on your own PostgreSQL.")
final class ServeCommand implements Callable<Integer> {
  @Mixin ServerOptions options = new ServerOptions();

  @Override
  public Integer call() throws InterruptedException {
    Settings settings = options.environment().unlessSet(Setting.LOG_FORMAT, "json").settings();
    settings.require(Setting.ISSUER, Setting.DATABASE_URL);
    List<Manifest> manifests = ServerOptions.manifest(settings).stream().toList();
    ServerOptions.requireFreePort(settings);
    try (Lifetime lifetime = new Lifetime()) {
      Application application =
          lifetime.hold(Application.serve(settings, Clock.systemUTC(), manifests, null));
      if (settings.get(Setting.ISSUER).isSecure()
          && settings.get(Setting.TRUSTED_PROXIES).isEmpty()) {
        LoggerFactory.getLogger(ServeCommand.class)
            .warn(
                "LINTEL_TRUSTED_PROXIES is not set, so all visitors share the proxy's address and its limit on failed sign-ins.");
      }
      application.service(FirstRun.class).link().ifPresent(ServeCommand::printFirstRun);
      System.out.printf(
          "Lintel is ready on port %d as %s%n",
          settings.get(Setting.PORT), settings.get(Setting.ISSUER).url());
      lifetime.await();
    }
    return 0;
  }

  /** To standard output, and not to the log. */
  static void printFirstRun(Secret link) {
    System.out.println(
        "There is no platform admin yet. Create one within an hour at " + link.value());
  }
}
