package dev.lintel.clients;

import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** How long a client's tokens live: as it says, or else as the settings do. */
@Component
public final class Lifetimes {
  private final Settings settings;

  Lifetimes(Settings settings) {
    this.settings = settings;
  }

  public Duration accessToken(Client client) {
    return either(client.accessTokenTtl(), Setting.ACCESS_TOKEN_TTL);
  }

  /** When a grant that began at {@code start} and is used {@code now} ends, unless used again. */
  public Instant grantEnd(Client client, Instant start, Instant now) {
    if (!client.may(Client.REFRESH_TOKEN)) {
      return now.plus(accessToken(client));
    }
    Instant idle = now.plus(either(client.refreshTokenIdle(), Setting.REFRESH_TOKEN_IDLE));
    Instant total = start.plus(either(client.refreshTokenTtl(), Setting.REFRESH_TOKEN_TTL));
    return idle.isBefore(total) ? idle : total;
  }

  private Duration either(@Nullable Long seconds, Setting<Duration> fallback) {
    return seconds == null ? settings.get(fallback) : Duration.ofSeconds(seconds);
  }
}
