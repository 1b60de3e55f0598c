package dev.lintel.directory.tenants;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Query;
import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.Optional;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Tenants in the API. */
@RestController
@RequestMapping(Routes.API)
final class TenantsApi {

  record NewTenant(TenantEntry entry, Optional<String> owner) {
    static NewTenant read(Fields fields) {
      return new NewTenant(TenantEntry.read(fields), fields.optional("owner", Formats.line(254)));
    }
  }

  private final Tenants tenants;
  private final TenantChanges changes;
  private final TenantLists lists;

  TenantsApi(Tenants tenants, TenantChanges changes, TenantLists lists) {
    this.tenants = tenants;
    this.changes = changes;
    this.lists = lists;
  }

  @GetMapping("/tenants")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Tenant> list(Query<TenantLists.Filter> query, Paging paging) {
    return lists.page(query.read(), paging);
  }

  @PostMapping("/tenants")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Tenant> create(Caller caller, Body<NewTenant> body) {
    NewTenant request = body.read();
    return Answers.created(changes.create(request.entry(), request.owner(), caller.actor()));
  }

  @PostMapping("/me/tenants")
  @Allowed(Who.SELF)
  ResponseEntity<Tenant> found(Caller caller, Body<TenantEntry> body) {
    return Answers.created(changes.found(body.read(), caller.self()));
  }

  @GetMapping("/tenants/{t}")
  @Allowed(Who.TENANT_MEMBER)
  Tenant read(Authority in, Caller caller) {
    Tenant tenant = tenants.get(in.tenantId());
    return in.rank().isAtLeast(Rank.ADMIN) || caller.platformRole() != null
        ? tenant
        : tenant.withoutAttributes();
  }

  @PatchMapping("/tenants/{t}")
  @Allowed(Who.TENANT_ADMIN)
  Tenant change(Authority in, Caller caller, Patch<TenantEntry> body) {
    return changes.change(in, caller, body::applyTo);
  }

  @DeleteMapping("/tenants/{t}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> delete(Authority in, Caller caller) {
    changes.change(
        in,
        caller,
        entry -> new TenantEntry(entry.slug(), entry.parent(), Tenant.DELETED, entry.details()));
    return Answers.done();
  }
}
