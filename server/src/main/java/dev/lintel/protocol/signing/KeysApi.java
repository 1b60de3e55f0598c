package dev.lintel.protocol.signing;

import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.keys.Algorithm;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The signing keys in the API. */
@RestController
@RequestMapping(Routes.API + "/keys")
final class KeysApi {
  private final Rotations rotations;

  KeysApi(Rotations rotations) {
    this.rotations = rotations;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<KeyView> list(Paging paging) {
    long before = paging.after(Long::parseLong).orElse(Long.MAX_VALUE);
    return paging.page(rotations.list().stream().filter(key -> key.id() < before), KeyView::id);
  }

  /** 202 if some of it is still to happen. */
  @PostMapping("/rotate")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Listing<Rotations.Result>> rotate(Caller caller, Body<Rotations.Order> body) {
    List<Rotations.Result> results = rotations.rotate(body.read(), caller.actor());
    boolean done = results.stream().allMatch(Rotations.Result::rotated);
    return ResponseEntity.status(done ? 200 : 202).body(new Listing<>(results, null));
  }

  static Rotations.Order readOrder(Fields fields) {
    boolean now = fields.flag("now", false);
    boolean all = fields.flag("all", false);
    if (all && !now) {
      fields.reject("all", "withdraws every key, and so needs now");
    }
    List<Algorithm> algorithms =
        fields
            .optional("algorithm", Formats.ALGORITHM)
            .map(List::of)
            .orElse(List.of(Algorithm.values()));
    return new Rotations.Order(algorithms, now, all);
  }
}
