package dev.lintel.app.cli;

import dev.lintel.base.config.Development;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.RoleRights;
import dev.lintel.base.db.Schema;
import dev.lintel.base.messaging.DevMailbox;
import dev.lintel.keys.Custody;
import dev.lintel.keys.Kms;
import dev.lintel.protocol.signing.KeySettings;
import dev.lintel.protocol.signing.Root;
import dev.lintel.protocol.signing.RootKeys;
import dev.lintel.provisioning.manifest.Manifest;
import dev.lintel.provisioning.manifest.Manifests;
import dev.lintel.trail.audit.Chain;
import dev.lintel.ui.home.Playground;
import java.time.Clock;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.Banner;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.AbstractEnvironment;

/** Lintel's features put together over one database: as a server, or for one command. */
public final class Application implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Application.class);

  /** No auto-configuration: what runs is what the packages declare. */
  @Configuration(proxyBeanMethods = false)
  @ComponentScan("dev.lintel")
  static final class Features {}

  /** What an application is started for. */
  public enum Task {
    SERVE,
    WRITE,
    /** Starting leaves even a new or outdated database as it is. */
    READ,
    /** The settings name where the keys are to go, not where they are. */
    MOVE_KEYS
  }

  private final ConfigurableApplicationContext context;

  private Application(ConfigurableApplicationContext context) {
    this.context = context;
  }

  /**
   * Migrates, applies the manifests, and only then listens.
   *
   * @param playground null outside {@code dev}
   */
  public static Application serve(
      Settings settings, Clock clock, List<Manifest> manifests, @Nullable Playground playground) {
    return start(
        settings,
        clock,
        Task.SERVE,
        beans -> {
          beans.registerBean(Issuer.class, () -> settings.get(Setting.ISSUER));
          beans.registerBean(
              SmartInitializingSingleton.class,
              () -> () -> manifests.forEach(manifest -> apply(beans, manifest)));
          if (playground != null) {
            beans.registerBean(Playground.class, () -> playground);
            beans.registerBean(Development.class, Development::new);
            beans.registerBean(DevMailbox.class, DevMailbox::new);
          }
        });
  }

  /** Without a port or jobs. Only the services that a command asks for are made. */
  public static Application forCommand(Settings settings, Clock clock, Task task) {
    return start(settings, clock, task, beans -> {});
  }

  public <T> T service(Class<T> type) {
    return context.getBean(type);
  }

  @Override
  public void close() {
    context.close();
  }

  private static Application start(
      Settings settings, Clock clock, Task task, Consumer<GenericApplicationContext> more) {
    Custody unused = KeySettings.custody(settings);
    Schema.prepare(settings, task != Task.READ && settings.get(Setting.MIGRATE));
    Database database =
        new Database(settings.get(Setting.DATABASE_URL), settings.get(Setting.DATABASE_POOL_SIZE));
    Kms kms = KeySettings.kms(settings);
    try {
      if (task == Task.SERVE) {
        RoleRights.logWarning(database);
      }
      RootKeys rootKeys = new RootKeys(database, settings, kms);
      Root root =
          Root.attempt(
              () ->
                  task == Task.MOVE_KEYS
                      ? rootKeys.openToMove()
                      : rootKeys.open(task == Task.READ, key -> Chain.begin(database, key)));
      SpringApplication spring =
          spring(task == Task.SERVE ? WebApplicationType.SERVLET : WebApplicationType.NONE);
      spring.addInitializers(
          (GenericApplicationContext beans) -> {
            beans.registerBean(Settings.class, () -> settings);
            beans.registerBean(Clock.class, () -> clock);
            beans.registerBean(Database.class, () -> database);
            beans.registerBean(Kms.class, () -> kms);
            beans.registerBean(Root.class, () -> root);
            more.accept(beans);
          });
      return new Application(spring.run());
    } catch (RuntimeException e) {
      kms.close();
      database.close();
      throw e;
    }
  }

  private static SpringApplication spring(WebApplicationType type) {
    SpringApplication spring = new SpringApplication(Features.class);
    spring.setWebApplicationType(type);
    spring.setLazyInitialization(type == WebApplicationType.NONE);
    spring.setBannerMode(Banner.Mode.OFF);
    spring.setLogStartupInfo(false);
    spring.setRegisterShutdownHook(false);
    // Only LINTEL_* settings count: no SPRING_* variable or stray properties file may change
    // Lintel.
    spring.setListeners(List.of());
    spring.setEnvironment(new AbstractEnvironment() {});
    return spring;
  }

  private static void apply(GenericApplicationContext beans, Manifest manifest) {
    int changed = beans.getBean(Manifests.class).apply(manifest).changed().size();
    if (changed > 0) {
      LOG.info("Applied {}: {} changed", manifest.name(), changed);
    }
  }
}
