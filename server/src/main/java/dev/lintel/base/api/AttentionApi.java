package dev.lintel.base.api;

import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What needs attention, from all features. */
@RestController
final class AttentionApi {
  private final List<Concern.Watch> watches;

  AttentionApi(List<Concern.Watch> watches) {
    this.watches = watches;
  }

  @GetMapping({Routes.API + "/attention", Routes.API + "/tenants/{t}/attention"})
  @Allowed(Who.STAFF)
  Listing<Concern> list(RouteScope in) {
    return new Listing<>(
        watches.stream().flatMap(watch -> watch.look(in.tenantId()).stream()).toList(), null);
  }
}
