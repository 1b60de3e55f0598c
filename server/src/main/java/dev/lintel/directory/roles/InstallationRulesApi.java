package dev.lintel.directory.roles;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The presets and the catalogue, which hold in every tenant. */
@RestController
@RequestMapping(Routes.API)
final class InstallationRulesApi {
  private final AccessModels accessModels;
  private final Definitions definitions;

  InstallationRulesApi(AccessModels accessModels, Definitions definitions) {
    this.accessModels = accessModels;
    this.definitions = definitions;
  }

  @GetMapping("/roles")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Role> roles(Paging paging) {
    return paging.sorted(
        accessModels.load(null).installation().roles().values().stream(), Role::key);
  }

  @PostMapping("/roles")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Role> createRole(Caller caller, Body<Role> body) {
    return Answers.created(definitions.create(null, body.read(), caller.actor()));
  }

  @GetMapping("/roles/{key}")
  @Allowed(Who.PLATFORM_STAFF)
  Role role(@PathVariable String key) {
    return accessModels.load(null).role(key).orElseThrow(() -> Problem.notFound("role"));
  }

  @PatchMapping("/roles/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  Role changeRole(Caller caller, @PathVariable String key, Patch<Role> body) {
    return definitions.change(null, Role.KIND, key, body::applyTo, caller.actor());
  }

  @DeleteMapping("/roles/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> deleteRole(Caller caller, @PathVariable String key) {
    definitions.delete(null, Role.KIND, key, caller.actor());
    return Answers.done();
  }

  @GetMapping("/entities")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Entity> entities(Paging paging) {
    return paging.sorted(accessModels.load(null).entities(), Entity::key);
  }

  @PostMapping("/entities")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Entity> createEntity(Caller caller, Body<Entity> body) {
    return Answers.created(definitions.create(null, body.read(), caller.actor()));
  }

  @PatchMapping("/entities/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  Entity changeEntity(Caller caller, @PathVariable String key, Patch<Entity> body) {
    return definitions.change(null, Entity.KIND, key, body::applyTo, caller.actor());
  }

  @DeleteMapping("/entities/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> deleteEntity(Caller caller, @PathVariable String key) {
    definitions.delete(null, Entity.KIND, key, caller.actor());
    return Answers.done();
  }

  static Role readRole(Fields fields) {
    return Role.readPreset(fields);
  }
}
