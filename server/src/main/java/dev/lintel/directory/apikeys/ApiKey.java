package dev.lintel.directory.apikeys;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Scopes;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** An API key, without its value. */
public record ApiKey(
    UUID id,
    UUID tenantId,
    String prefix,
    @JsonUnwrapped Definition definition,
    Actor createdBy,
    Instant createdAt,
    @Nullable Instant lastUsedAt,
    @Nullable Instant revokedAt) {
  static final String ADMIN_SCOPE = "lintel:admin";

  /**
   * What it is good for.
   *
   * @param resources empty for all; their meaning is the API's own
   * @param requestLimit per minute
   */
  public record Definition(
      String name,
      List<String> scopes,
      List<String> audience,
      List<String> resources,
      List<String> roles,
      int requestLimit,
      @Nullable Instant expiresAt) {
    private static final int DEFAULT_LIMIT = 60;

    static Definition read(Fields fields) {
      List<String> scopes =
          List.copyOf(Formats.words(String.join(" ", fields.list("scopes", Scopes::checked))));
      List<String> audience = fields.list("audience", Formats.line(Urls.MAX_LENGTH));
      List<String> roles = fields.list("roles", Formats.KEY);
      boolean forLintel = !Collections.disjoint(scopes, Scopes.OWN_API);
      if (forLintel
          && (!scopes.equals(List.of(ADMIN_SCOPE))
              || !audience.isEmpty()
              || fields.has("resources"))) {
        fields.reject(
            "scopes", "may have lintel:admin only by itself, and without audience or resources");
      }
      if (roles.contains("owner")) {
        fields.reject("roles", "cannot have owner");
      }
      return new Definition(
          fields.optional("name", Formats.NAME).orElse("API key"),
          scopes,
          audience,
          fields.list("resources", Formats.NAME),
          forLintel && !fields.has("roles") ? List.of("admin") : roles,
          fields.optional("request_limit", Formats.number(1, 1_000_000)).orElse(DEFAULT_LIMIT),
          fields.optional("expires_at", Formats.TIME).orElse(null));
    }
  }

  public boolean isForLintel() {
    return definition.scopes().contains(ADMIN_SCOPE);
  }
}
