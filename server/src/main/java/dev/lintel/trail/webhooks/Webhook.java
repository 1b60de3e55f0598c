package dev.lintel.trail.webhooks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Urls;
import dev.lintel.base.outbound.Destinations;
import dev.lintel.base.recording.Catalogue;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.relational.core.mapping.Embedded;
import org.springframework.data.relational.core.mapping.Table;

/**
 * Where events go, without its secret.
 *
 * @param tenantId null for the installation's, which hears of every tenant and of what lies outside
 *     them
 */
@Table("webhooks")
public record Webhook(
    @Id UUID id,
    @Nullable UUID tenantId,
    @JsonUnwrapped @Embedded.Empty Definition definition,
    Instant createdAt) {

  /** The statement whose rows {@link #from} reads. */
  static final String SELECT =
      "select *, exists (select from webhook_personal_data where webhook_id = webhooks.id) as personal_data from webhooks";

  /**
   * It has a {@code url} or a {@code topic}.
   *
   * @param personalData whether it gets names and addresses, which a table of its own says
   */
  public record Definition(
      @Nullable String url,
      @Nullable String topic,
      List<String> events,
      @Nullable String description,
      boolean enabled,
      @Transient boolean personalData) {
    private static final Function<String, String> TOPIC =
        Formats.matching(
            "projects/[\\w.:-]{1,100}/topics/[a-zA-Z][\\w.~+%-]{2,254}",
            "must be projects/…/topics/…");

    static Definition read(Fields fields, Destinations destinations) {
      if (fields.has("url") == fields.has("topic")) {
        fields.reject("url", "or topic is needed, and only one of them");
      }
      if (fields.list("events", name -> name).isEmpty()) {
        fields.reject("events", "must name at least one, as in user.created, user.* or *");
      }
      return new Definition(
          fields.optional("url", url -> destinations.checked(url.strip())).orElse(null),
          fields.optional("topic", TOPIC).orElse(null),
          fields.list("events", Catalogue::pattern),
          fields.optional("description", Formats.NAME).orElse(null),
          fields.flag("enabled", true),
          fields.flag("personal_data", false));
    }

    boolean wants(String action) {
      return enabled && events.stream().anyMatch(pattern -> Catalogue.matches(pattern, action));
    }

    /** Many receivers take the rest of their address for a password. */
    Definition forTheRecord() {
      return new Definition(
          url == null ? null : Urls.origin(URI.create(url)) + "/…",
          topic,
          events,
          description,
          enabled,
          personalData);
    }
  }

  static Webhook from(Row row) {
    return new Webhook(
        row.id("id"),
        row.optionalId("tenant_id"),
        new Definition(
            row.optionalText("url"),
            row.optionalText("topic"),
            row.texts("events"),
            row.optionalText("description"),
            row.flag("enabled"),
            row.flag("personal_data")),
        row.time("created_at"));
  }

  /** As those see it who may read but not change it. */
  public Webhook withoutPath() {
    return new Webhook(id, tenantId, definition.forTheRecord(), createdAt);
  }
}
