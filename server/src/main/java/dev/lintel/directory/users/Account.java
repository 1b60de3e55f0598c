package dev.lintel.directory.users;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Formats;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A person's one identity across all tenants. Its id is the {@code sub} of their tokens.
 *
 * @param status active, disabled or deleted
 * @param validUntil when it stops working by itself
 */
public record Account(
    UUID id,
    @JsonUnwrapped Person person,
    String status,
    @Nullable Instant validUntil,
    Instant updatedAt) {
  public static final Function<String, String> STATUS =
      Formats.oneOf(List.of("active", "disabled"));

  /** The same as {@link #isActive} for a row {@code u}; its parameter is the present time. */
  public static final String ACTIVE_SQL =
      "(u.status = 'active' and coalesce(u.valid_until > ?, true))";

  public boolean isActive(Instant now) {
    return status.equals("active") && (validUntil == null || validUntil.isAfter(now));
  }

  public boolean isDeleted() {
    return status.equals("deleted");
  }
}
