package dev.lintel.trail.webhooks;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.recording.Catalogue;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The webhooks of the installation and of each tenant. */
@RestController
@RequestMapping(Routes.API)
final class WebhooksApi {
  record Replayed(int replayed) {}

  record EventTypes(int version, List<String> items) {}

  record DeliveryFilter(Optional<String> state) {
    static DeliveryFilter read(Fields fields) {
      return new DeliveryFilter(fields.optional("state", Deliveries.STATE));
    }
  }

  record Replay(Optional<String> deliveryId) {
    static Replay read(Fields fields) {
      return new Replay(fields.optional("delivery_id", Formats.NAME));
    }
  }

  private final Webhooks webhooks;
  private final Deliveries deliveries;
  private final Outbound outbound;

  WebhooksApi(Webhooks webhooks, Deliveries deliveries, Outbound outbound) {
    this.outbound = outbound;
    this.webhooks = webhooks;
    this.deliveries = deliveries;
  }

  @GetMapping("/event-types")
  @Allowed(Who.ANYONE)
  EventTypes eventTypes() {
    return new EventTypes(Catalogue.VERSION, Catalogue.names());
  }

  @GetMapping({"/webhooks", "/tenants/{t}/webhooks"})
  @Allowed(Who.STAFF)
  Listing<Webhook> list(RouteScope in, Paging paging) {
    return paging.sorted(webhooks.list(in).stream(), webhook -> webhook.id().toString());
  }

  @PostMapping({"/webhooks", "/tenants/{t}/webhooks"})
  @Allowed(Who.ADMIN)
  ResponseEntity<Webhooks.WithSecret> create(RouteScope in, Body<Webhook.Definition> body) {
    return Answers.created(webhooks.create(in, body.json()));
  }

  @GetMapping({"/webhooks/{id}", "/tenants/{t}/webhooks/{id}"})
  @Allowed(Who.STAFF)
  Webhook read(RouteScope in, @PathVariable String id) {
    return webhooks.get(in, id);
  }

  @PatchMapping({"/webhooks/{id}", "/tenants/{t}/webhooks/{id}"})
  @Allowed(Who.ADMIN)
  Webhook change(RouteScope in, @PathVariable String id, Patch<Webhook.Definition> body) {
    return webhooks.change(in, id, body.json());
  }

  @DeleteMapping({"/webhooks/{id}", "/tenants/{t}/webhooks/{id}"})
  @Allowed(Who.ADMIN)
  ResponseEntity<Void> delete(RouteScope in, @PathVariable String id) {
    webhooks.delete(in, id);
    return Answers.done();
  }

  @PostMapping({"/webhooks/{id}/secret", "/tenants/{t}/webhooks/{id}/secret"})
  @Allowed(Who.ADMIN)
  Webhooks.WithSecret rotateSecret(RouteScope in, @PathVariable String id, Body<Duration> body) {
    return webhooks.rotateSecret(in, id, body.read());
  }

  @PostMapping({"/webhooks/{id}/test", "/tenants/{t}/webhooks/{id}/test"})
  @Allowed(Who.ADMIN)
  ResponseEntity<Deliveries.Delivery> test(RouteScope in, @PathVariable String id) {
    return ResponseEntity.accepted().body(deliveries.test(in, id));
  }

  @GetMapping({"/webhooks/{id}/deliveries", "/tenants/{t}/webhooks/{id}/deliveries"})
  @Allowed(Who.STAFF)
  Listing<Deliveries.Delivery> deliveries(
      RouteScope in, @PathVariable String id, Query<DeliveryFilter> query, Paging paging) {
    return deliveries.list(in, id, query.read().state(), paging);
  }

  @GetMapping({"/webhooks/{id}/deliveries/{key}", "/tenants/{t}/webhooks/{id}/deliveries/{key}"})
  @Allowed(Who.STAFF)
  Deliveries.Delivery delivery(RouteScope in, @PathVariable String id, @PathVariable String key) {
    return deliveries.get(in, id, key);
  }

  @PostMapping({"/webhooks/{id}/replay", "/tenants/{t}/webhooks/{id}/replay"})
  @Allowed(Who.ADMIN)
  ResponseEntity<Replayed> replay(RouteScope in, @PathVariable String id, Body<Replay> body) {
    Optional<String> deliveryId = body.read().deliveryId();
    return ResponseEntity.accepted().body(new Replayed(deliveries.replay(in, id, deliveryId)));
  }

  /** {@link Webhooks} runs the same reader with the destinations that the owner may reach. */
  Webhook.Definition readDefinition(Fields fields) {
    return Webhook.Definition.read(fields, outbound.destinationsOf(null));
  }

  static Duration readOverlap(Fields fields) {
    return Webhooks.overlap(fields);
  }
}
