package dev.lintel.directory.tenants;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Where a tenant stands among others, and moving it. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}")
final class TreeApi {

  record NewMove(String tenant, Optional<String> parent) {
    static NewMove read(Fields fields) {
      return new NewMove(
          fields.required("tenant", Formats.KEY), fields.optional("parent", Formats.KEY));
    }
  }

  private final Moves moves;
  private final TenantLists lists;

  TreeApi(Moves moves, TenantLists lists) {
    this.moves = moves;
    this.lists = lists;
  }

  @GetMapping("/ancestors")
  @Allowed(Who.TENANT_MEMBER)
  Listing<TenantLists.Relative> ancestors(Authority in, Query<Integer> query) {
    return new Listing<>(lists.ancestors(in.tenantId(), query.read()), null);
  }

  @GetMapping("/descendants")
  @Allowed(Who.TENANT_STAFF)
  Listing<TenantLists.Relative> descendants(Authority in, Query<Integer> query, Paging paging) {
    return lists.descendants(in.tenantId(), query.read(), paging);
  }

  /** 202 while another side's owner has still to agree. */
  @PostMapping("/moves")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Moves.Progress> agree(Authority in, Caller caller, Body<NewMove> body) {
    NewMove request = body.read();
    Moves.Progress progress =
        moves.agree(in, caller, request.tenant(), request.parent().orElse(null));
    return ResponseEntity.status(progress.awaiting().isEmpty() ? 200 : 202).body(progress);
  }

  @DeleteMapping("/moves")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> withdraw(Authority in) {
    moves.withdraw(in);
    return Answers.done();
  }

  static Integer readDepth(Fields fields) {
    return fields.optional("depth", Formats.number(1, Tenants.MAX_DEPTH)).orElse(Tenants.MAX_DEPTH);
  }
}
