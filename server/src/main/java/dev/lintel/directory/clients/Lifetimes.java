package dev.lintel.directory.clients;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** How long a client's tokens live: as it says, or else as the settings do. */
@Component
public final class Lifetimes {
  private final Settings settings;
  private final Supplier<Duration> longestOwn;

  Lifetimes(Settings settings, Database database, Changes changes) {
    this.longestOwn =
        changes.cached(
            Clients.TOPIC,
            () ->
                database
                    .list(
                        "select coalesce(max((metadata ->> 'access_token_ttl')::int), 0) as seconds from clients",
                        row -> Duration.ofSeconds(row.number("seconds")))
                    .get(0));
    this.settings = settings;
  }

  public Duration accessToken(Client client) {
    return either(client.tokens().accessTokenTtl(), Setting.ACCESS_TOKEN_TTL);
  }

  /** The longest that any client's signed tokens live. */
  public Duration longestToken() {
    return Collections.max(List.of(longestOwn.get(), settings.get(Setting.ACCESS_TOKEN_TTL)));
  }

  /** When a grant that began at {@code start} and is used {@code now} ends, unless used again. */
  public Instant grantEnd(Client client, Instant start, Instant now) {
    if (!client.may(Client.REFRESH_TOKEN)) {
      return now.plus(accessToken(client));
    }
    Instant idle = now.plus(either(client.tokens().refreshTokenIdle(), Setting.REFRESH_TOKEN_IDLE));
    Instant total =
        start.plus(either(client.tokens().refreshTokenTtl(), Setting.REFRESH_TOKEN_TTL));
    return idle.isBefore(total) ? idle : total;
  }

  private Duration either(@Nullable Long seconds, Setting<Duration> fallback) {
    return seconds == null ? settings.get(fallback) : Duration.ofSeconds(seconds);
  }
}
