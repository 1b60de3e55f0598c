package dev.lintel.directory.tenants;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Query;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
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
  /** Its {@code depth} is 1 for the parent or a child. */
  record Relative(
      UUID id, String slug, String name, String status, @Nullable String parent, int depth) {}

  private final Moves moves;
  private final Database database;

  TreeApi(Moves moves, Database database) {
    this.moves = moves;
    this.database = database;
  }

  /** The nearest first. */
  @GetMapping("/ancestors")
  @Allowed(Who.TENANT_MEMBER)
  Listing<Relative> ancestors(Authority in, Query query) {
    return new Listing<>(
        database.list(
            """
        select t.*, above.depth::int from tenants own, unnest(own.ancestors) with ordinality above (id, depth)
        join tenants t on t.id = above.id where own.id = ? and above.depth <= ? order by above.depth
        """,
            TreeApi::relative,
            in.tenantId(),
            query.read(TreeApi::depth)),
        null);
  }

  @GetMapping("/descendants")
  @Allowed(Who.TENANT_STAFF)
  Listing<Relative> descendants(Authority in, Query query, Paging paging) {
    List<Relative> rest =
        database.list(
            """
        select *, array_position(ancestors, ?) as depth from tenants
        where ancestors @> array[?::uuid] and array_position(ancestors, ?) <= ? and status <> 'deleted' and slug > ?
        order by slug limit ?
        """,
            TreeApi::relative,
            in.tenantId(),
            in.tenantId(),
            in.tenantId(),
            query.read(TreeApi::depth),
            paging.after(Formats.KEY).orElse(""),
            paging.rowsNeeded());
    return paging.page(rest.stream(), Relative::slug);
  }

  /** 202 while another side's owner has still to agree. */
  @PostMapping("/moves")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Moves.Progress> agree(Authority in, Caller caller, JsonBody body) {
    record Request(String tenant, Optional<String> parent) {}
    Request request =
        body.read(
            fields ->
                new Request(
                    fields.required("tenant", Formats.KEY),
                    fields.optional("parent", Formats.KEY)));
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

  private static int depth(Fields fields) {
    return fields.optional("depth", Formats.number(1, Tenants.MAX_DEPTH)).orElse(Tenants.MAX_DEPTH);
  }

  private static Relative relative(Row row) {
    Tenant tenant = Tenants.tenant(row);
    return new Relative(
        tenant.id(),
        tenant.slug(),
        tenant.name(),
        tenant.status(),
        tenant.parent(),
        row.number("depth"));
  }
}
