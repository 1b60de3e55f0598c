package dev.lintel.directory.roles;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The catalogue as one tenant has it, and what the tenant adds. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}")
final class TenantCatalogueApi {
  /** Its {@code origin} is installation or tenant. */
  record View(@JsonUnwrapped Entity entity, String origin, List<CustomField> customFields) {}

  private final AccessModels accessModels;
  private final Definitions definitions;

  TenantCatalogueApi(AccessModels accessModels, Definitions definitions) {
    this.accessModels = accessModels;
    this.definitions = definitions;
  }

  @GetMapping("/entities")
  @Allowed(Who.TENANT_MEMBER)
  Listing<View> entities(Authority in, Paging paging) {
    AccessModel rules = accessModels.load(in.tenantId());
    return paging.sorted(
        rules.entities().map(entity -> view(entity, rules)), view -> view.entity().key());
  }

  @PostMapping("/entities")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<View> createEntity(Authority in, Body<Entity> body) {
    Entity entity = definitions.create(in.tenantId(), body.read(), in.actor());
    return Answers.created(view(entity, accessModels.load(in.tenantId())));
  }

  @PatchMapping("/entities/{key}")
  @Allowed(Who.TENANT_ADMIN)
  View changeEntity(Authority in, @PathVariable String key, Patch<Entity> body) {
    Entity entity = definitions.change(in.tenantId(), Entity.KIND, key, body::applyTo, in.actor());
    return view(entity, accessModels.load(in.tenantId()));
  }

  @DeleteMapping("/entities/{key}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> deleteEntity(Authority in, @PathVariable String key) {
    definitions.delete(in.tenantId(), Entity.KIND, key, in.actor());
    return Answers.done();
  }

  @PostMapping("/custom-fields")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<CustomField> createField(Authority in, Body<CustomField> body) {
    return Answers.created(definitions.create(in.tenantId(), body.read(), in.actor()));
  }

  /** A custom field's id is {@code entity.key}. */
  @PatchMapping("/custom-fields/{id}")
  @Allowed(Who.TENANT_ADMIN)
  CustomField changeField(Authority in, @PathVariable String id, Patch<CustomField> body) {
    return definitions.change(in.tenantId(), CustomField.KIND, id, body::applyTo, in.actor());
  }

  @DeleteMapping("/custom-fields/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> deleteField(Authority in, @PathVariable String id) {
    definitions.delete(in.tenantId(), CustomField.KIND, id, in.actor());
    return Answers.done();
  }

  private static View view(Entity entity, AccessModel rules) {
    return new View(
        entity,
        rules.tenant().entities().containsKey(entity.key()) ? "tenant" : "installation",
        rules.tenant().customFields().values().stream()
            .filter(field -> field.entity().equals(entity.key()))
            .toList());
  }
}
