package dev.lintel.accounts;

import dev.lintel.platform.Formats;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/** A person's one identity across all tenants. Its id is the {@code sub} of their tokens. */
public record Account(UUID id, Person person, String status, Instant updatedAt) {
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of("active", "disabled"));

  public boolean isActive() {
    return status.equals("active");
  }
}
