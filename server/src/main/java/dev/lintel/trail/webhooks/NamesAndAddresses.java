package dev.lintel.trail.webhooks;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Adds names and addresses to events, for a webhook that has asked for them. Each attempt takes
 * them from the audit record, so no delivery stores them and erasing the person erases them here
 * too.
 */
@Component
final class NamesAndAddresses {
  private static final List<String> FIELDS =
      List.of("email", "phone_number", "username", "given_name", "family_name");

  private final Database database;
  private final Clock clock;

  NamesAndAddresses(Database database, Clock clock) {
    this.database = database;
    this.clock = clock;
  }

  /** In the transaction that saves the webhook. */
  void keepChoice(Webhook webhook) {
    if (webhook.definition().personalData()) {
      database
          .insert("webhook_personal_data")
          .set("webhook_id", webhook.id())
          .set("tenant_id", webhook.tenantId())
          .set("since", clock.instant())
          .unlessTaken("webhook_id")
          .run();
    } else {
      database.update("delete from webhook_personal_data where webhook_id = ?", webhook.id());
    }
  }

  List<DeliveryQueue.Claimed> addedTo(List<DeliveryQueue.Claimed> deliveries, Webhook webhook) {
    return database.acrossTenants(
        () -> deliveries.stream().map(delivery -> addedTo(delivery, webhook)).toList());
  }

  /** A tenant knows a person by their membership alone. */
  private DeliveryQueue.Claimed addedTo(DeliveryQueue.Claimed delivery, Webhook webhook) {
    String type = delivery.type();
    if (!type.startsWith("membership.")
        && !(type.startsWith("user.") && webhook.tenantId() == null)) {
      return delivery;
    }
    JsonNode body = Json.MAPPER.readTree(delivery.body());
    // Only from the time of the choice, or a replay would name members who have long left.
    database
        .find(
            """
            select personal from audit_events, webhook_personal_data
            where occurred_at = ? and event_id = ? and source = 'lintel' and personal is not null
              and webhook_id = ? and since <= occurred_at
            """,
            row -> Json.MAPPER.readTree(row.text("personal")),
            Instant.parse(body.path("timestamp").asString()),
            delivery.eventId(),
            webhook.id())
        .ifPresent(
            personal -> {
              for (String side : List.of("before", "after")) {
                if (personal.get(side) instanceof ObjectNode values
                    && body.path("data").get(side) instanceof ObjectNode state) {
                  state.setAll(values.retain(FIELDS));
                }
              }
            });
    return delivery.withBody(Json.write(body));
  }
}
