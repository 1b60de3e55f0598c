package dev.lintel.directory.clients;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For whom a backend may get tokens by its own word (RFC 7523 2.1).
 *
 * @param assertionTenants slugs; empty for people outside any tenant
 * @param assertionRoles the person may hold no other
 */
public record AssertionRules(
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> assertionTenants,
    @JsonInclude(JsonInclude.Include.NON_EMPTY) List<String> assertionRoles) {
  static final AssertionRules NONE = new AssertionRules(List.of(), List.of());

  public AssertionRules {
    assertionTenants = requireNonNullElse(assertionTenants, List.of());
    assertionRoles = requireNonNullElse(assertionRoles, List.of());
  }

  static AssertionRules read(Fields fields) {
    return new AssertionRules(
        fields.list("assertion_tenants", Formats.KEY), fields.list("assertion_roles", Formats.KEY));
  }

  public boolean covers(@Nullable String tenant, List<String> roles) {
    return (tenant == null ? assertionTenants.isEmpty() : assertionTenants.contains(tenant))
        && assertionRoles.containsAll(roles);
  }
}
