package dev.lintel.directory.tenants;

import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Lists tenants: all of them, or those above and below one. */
@Service
final class TenantLists {
  /** Its {@code depth} is 1 for the parent or a child. */
  record Relative(
      UUID id, String slug, String name, String status, @Nullable String parent, int depth) {}

  /** Without a {@code status}, deleted tenants are left out. */
  record Filter(Optional<String> status, Optional<String> parent, Optional<String> search) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("status", TenantEntry.STATUS),
          fields.optional("parent", Formats.KEY),
          fields.optional("q", Formats.NAME));
    }
  }

  private final Database database;

  TenantLists(Database database) {
    this.database = database;
  }

  Listing<Tenant> page(Filter filter, Paging paging) {
    List<Tenant> rest =
        new Where()
            .and(
                filter.status().isPresent() ? "status = ?" : "status <> ?",
                filter.status().orElse(Tenant.DELETED))
            .andIfPresent("parent = ?", filter.parent())
            .andContains("(slug || ' ' || (details ->> 'name'))", filter.search())
            .andIfPresent("slug > ?", paging.after(Formats.KEY))
            .list(database, "select * from tenants", "slug", paging.rowsNeeded(), Tenants::tenant);
    return paging.page(rest.stream(), Tenant::slug);
  }

  /** The nearest first. */
  List<Relative> ancestors(UUID tenantId, int depth) {
    return database.list(
        """
        select t.*, above.depth::int from tenants own, unnest(own.ancestors) with ordinality above (id, depth)
        join tenants t on t.id = above.id where own.id = ? and above.depth <= ? order by above.depth
        """,
        TenantLists::relative,
        tenantId,
        depth);
  }

  Listing<Relative> descendants(UUID tenantId, int depth, Paging paging) {
    List<Relative> rest =
        database.list(
            """
        select *, array_position(ancestors, ?) as depth from tenants
        where ancestors @> array[?::uuid] and array_position(ancestors, ?) <= ? and status <> 'deleted' and slug > ?
        order by slug limit ?
        """,
            TenantLists::relative,
            tenantId,
            tenantId,
            tenantId,
            depth,
            paging.after(Formats.KEY).orElse(""),
            paging.rowsNeeded());
    return paging.page(rest.stream(), Relative::slug);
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
