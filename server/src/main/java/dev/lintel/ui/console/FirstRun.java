package dev.lintel.ui.console;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.roles.PlatformAdmins;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** The link that creates the first platform admin, for as long as there is none. */
@Service
public final class FirstRun {
  static final String ROUTE = Routes.ADMIN + "/setup";
  private static final Duration LIFETIME = Duration.ofHours(1);

  private final PlatformAdmins admins;
  private final Limits limits;
  private final Digester mac;
  private final Issuer issuer;
  private final Clock clock;

  FirstRun(PlatformAdmins admins, Limits limits, RootKey root, Issuer issuer, Clock clock) {
    this.admins = admins;
    this.limits = limits;
    this.mac = root.digester("first run");
    this.issuer = issuer;
    this.clock = clock;
  }

  /** It works on any node, for an hour. */
  public Optional<Secret> link() {
    String end = Long.toString(clock.instant().plus(LIFETIME).getEpochSecond());
    return !admins.lacksOne(clock.instant())
        ? Optional.empty()
        : Optional.of(new Secret(issuer.resolve(ROUTE + "?key=" + end + "." + mac.text(end))));
  }

  boolean opens(String key) {
    String[] parts = key.split("\\.", 2);
    return parts.length == 2
        && mac.matches(parts[0], parts[1])
        && clock.instant().getEpochSecond() < Long.parseLong(parts[0])
        && admins.lacksOne(clock.instant());
  }

  /**
   * Only one request can spend the link. After that no link works again, even if the admin is
   * deleted.
   */
  boolean spend(String key, Runnable createAdmin) {
    return admins.keepingOne(
        () -> {
          if (!opens(key) || limits.exceeded("first run", 1, LIFETIME).isPresent()) {
            return false;
          }
          createAdmin.run();
          return true;
        });
  }
}
