package dev.lintel.directory.clients;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.RoleHolders;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Attributes;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** The tenants, roles and attributes that a client names. They must exist, and its roles stay. */
@Component
final class ClientReferences {
  private final Database database;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Attributes attributes;

  ClientReferences(
      Database database, Tenants tenants, AccessModels accessModels, Attributes attributes) {
    this.database = database;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.attributes = attributes;
  }

  void check(Client client) {
    if (Formats.id(client.clientId())
        .filter(id -> database.exists("select from users where id = ?", id))
        .isPresent()) { // RFC 9700 4.15
      throw Problem.invalid(
          "client_id must not be a person's id, since it becomes the sub of machine tokens.");
    }
    String slug = client.tenant();
    Tenant tenant =
        slug == null
            ? null
            : tenants
                .load(slug)
                .filter(found -> found.slug().equals(slug))
                .orElseThrow(() -> Problem.invalid("tenant must be a tenant's slug."));
    for (String named : client.assertions().assertionTenants()) {
      if (tenants.load(named).filter(found -> found.slug().equals(named)).isEmpty()) {
        throw Problem.invalid("assertion_tenants has " + named + ", which is no tenant's slug.");
      }
    }
    accessModels.requireRoles(tenant == null ? null : tenant.id(), client.roles());
    client.tokens().tokenClaims().forEach(claim -> claim.requireAmong(attributes.load()));
  }

  @Bean
  static RoleHolders holdingClients() {
    return new RoleHolders(
        "a client",
        """
        select t.id as tenant_id, array(select jsonb_array_elements_text(metadata -> 'roles')) as roles
        from clients left join tenants t on t.slug = metadata ->> 'tenant'
        """);
  }
}
