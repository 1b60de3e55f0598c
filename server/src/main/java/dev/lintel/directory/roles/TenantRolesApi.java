package dev.lintel.directory.roles;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.api.Rank;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

/** The roles that a tenant can assign, and the writing of its own. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/roles")
final class TenantRolesApi {
  /** Its {@code origin} is built_in, preset or tenant. */
  record View(@JsonUnwrapped Role role, String origin) {}

  record NewRole(Role role) {
    static NewRole read(Fields fields) {
      // The handler has looked it up already, since the original supplies the other keys.
      Optional<String> unused = fields.optional("clone_of", key -> key);
      return new NewRole(Role.readOwn(fields));
    }
  }

  private final AccessModels accessModels;
  private final Definitions definitions;

  TenantRolesApi(AccessModels accessModels, Definitions definitions) {
    this.accessModels = accessModels;
    this.definitions = definitions;
  }

  @GetMapping
  @Allowed(Who.TENANT_MEMBER)
  Listing<View> list(Authority in, Paging paging) {
    return paging.sorted(all(in), view -> view.role().key());
  }

  @GetMapping("/{key}")
  @Allowed(Who.TENANT_MEMBER)
  View read(Authority in, @PathVariable String key) {
    return all(in)
        .filter(view -> view.role().key().equals(key))
        .findFirst()
        .orElseThrow(() -> Problem.notFound("role"));
  }

  /** With {@code clone_of}, the body is a patch over a copy of that role. */
  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<View> create(Authority in, Body<NewRole> body) {
    JsonNode source = body.json().object().remove("clone_of");
    Object defaults = Map.of();
    if (source != null && !source.isNull()) {
      Role original =
          accessModels
              .load(in.tenantId())
              .role(source.stringValue(""))
              .orElseThrow(
                  () ->
                      new Problem(
                          400,
                          "unknown_role",
                          "clone_of must name a preset or one of the tenant's roles."));
      defaults = Json.tree(original).without(List.of("key", "default_at_registration"));
    }
    return Answers.created(
        new View(
            definitions.create(in.tenantId(), body.readOver(defaults).role(), in.actor()),
            "tenant"));
  }

  @PatchMapping("/{key}")
  @Allowed(Who.TENANT_ADMIN)
  View change(Authority in, @PathVariable String key, Patch<Role> body) {
    return new View(
        definitions.change(in.tenantId(), Role.KIND, key, body::applyTo, in.actor()), "tenant");
  }

  @DeleteMapping("/{key}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> delete(Authority in, @PathVariable String key) {
    definitions.delete(in.tenantId(), Role.KIND, key, in.actor());
    return Answers.done();
  }

  private Stream<View> all(Authority in) {
    AccessModel rules = accessModels.load(in.tenantId());
    return Stream.concat(
        Rank.ROLES.stream()
            .map(
                key ->
                    new View(
                        new Role(key, key, List.of(), List.of(), List.of(), false), "built_in")),
        rules
            .roles()
            .map(
                role ->
                    new View(
                        role,
                        rules.tenant().roles().containsKey(role.key()) ? "tenant" : "preset")));
  }

  static Role readRole(Fields fields) {
    return Role.readOwn(fields);
  }
}
