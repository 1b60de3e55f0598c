package dev.lintel.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lintel.app.embedded.DataFolder;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.web.Routes;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.ui.console.FirstRun;
import dev.lintel.ui.home.Playground;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "dev", description = "Run on this machine, with its own PostgreSQL and demo data.")
final class DevCommand implements Callable<Integer> {
  private static final int MOST_NAMES_SHOWN = 5;

  @Mixin ServerOptions options = new ServerOptions();

  @Option(names = "--data", paramLabel = "DIR", description = "Where to keep the data (.lintel).")
  @Nullable String data;

  @Option(names = "--issuer", paramLabel = "URL", description = "The address that browsers use.")
  @Nullable String issuer;

  @Override
  public Integer call() throws InterruptedException, IOException {
    Settings settings = settings();
    Optional<Manifest> own = ServerOptions.manifest(settings);
    Manifest manifest = own.isPresent() ? own.get() : demo();
    // Only the demo's passwords are shown: they are public anyway.
    Playground playground =
        new Playground(
            settings.get(Setting.ISSUER), own.isPresent() ? Map.of() : manifest.signIns());
    ServerOptions.requireFreePort(settings);
    try (Lifetime lifetime = new Lifetime()) {
      DataFolder folder = lifetime.hold(DataFolder.own(settings.get(Setting.DATA)));
      Application application =
          lifetime.hold(
              Application.serve(
                  folder.configure(settings),
                  Clock.systemUTC(),
                  List.of(manifest, playground.manifest()),
                  playground));
      boolean withInsurers = DemoFederation.start(settings, own.isEmpty(), application, lifetime);
      application.service(FirstRun.class).link().ifPresent(ServeCommand::printFirstRun);
      welcome(settings, manifest, own.isEmpty(), withInsurers);
      lifetime.await();
    }
    return 0;
  }

  private Settings settings() {
    Settings settings =
        options
            .environment()
            .flag(Setting.DATA, data)
            .flag(Setting.ISSUER, issuer)
            .flag(Setting.HOST, "127.0.0.1")
            .flag(Setting.MIGRATE, "true")
            .unlessSet(Setting.REGISTRATION, "open")
            .unlessSet(Setting.SMS_COUNTRIES, "DE, AT, CH, GB, US")
            .settings();
    return settings.find(Setting.ISSUER).isPresent()
        ? settings
        : settings.with(Setting.ISSUER, "http://localhost:" + settings.get(Setting.PORT));
  }

  static Manifest demo() throws IOException {
    String text = new ClassPathResource("lintel/demo.yaml").getContentAsString(UTF_8);
    return Manifest.parse("config/demo.yaml", text, Map.of());
  }

  private static void welcome(
      Settings settings, Manifest manifest, boolean withPasswords, boolean withInsurers) {
    Issuer issuer = settings.get(Setting.ISSUER);
    StringBuilder text = new StringBuilder("\nLintel is ready.\n\n");
    text.append("  Open       ").append(issuer.resolve("/")).append('\n');
    manifest.signIns().entrySet().stream()
        .limit(MOST_NAMES_SHOWN)
        .forEach(
            person ->
                text.append("  Sign in as ")
                    .append(person.getKey())
                    .append(withPasswords ? ", password " + person.getValue().value() : "")
                    .append('\n'));
    if (withInsurers) {
      text.append("  or through GesundheitsID (demo), at a made-up insurer\n");
    }
    text.append("  Console    ").append(issuer.resolve(Routes.ADMIN)).append('\n');
    text.append("  Discovery  ").append(issuer.resolve(Routes.OPENID_METADATA)).append('\n');
    text.append("  Mail       ").append(issuer.resolve("/dev/mail")).append('\n');
    text.append("  Data       ").append(settings.get(Setting.DATA).toAbsolutePath()).append('\n');
    System.out.println(text.append("\nCtrl-C stops it."));
  }
}
