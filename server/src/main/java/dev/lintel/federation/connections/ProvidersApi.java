package dev.lintel.federation.connections;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.tenants.Tenants;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.node.ObjectNode;

/** Providers in the API. A secret goes in and never comes out. */
@RestController
@RequestMapping(Routes.API)
final class ProvidersApi {
  record Offered(String key, String name) {}

  private final Providers providers;
  private final Issuer issuer;
  private final Tenants tenants;

  ProvidersApi(Providers providers, Issuer issuer, Tenants tenants) {
    this.tenants = tenants;
    this.providers = providers;
    this.issuer = issuer;
  }

  @GetMapping("/providers")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<ObjectNode> list(Paging paging) {
    return paging.sorted(
        providers.all().stream().map(this::view), view -> view.path("key").asString());
  }

  /** Those that its sign-in policy can name. */
  @GetMapping("/tenants/{t}/providers")
  @Allowed(Who.TENANT_STAFF)
  Listing<Offered> offered(Authority in, Paging paging) {
    String slug = tenants.get(in.tenantId()).slug();
    return paging.sorted(
        providers.active().stream()
            .filter(provider -> provider.serves(slug))
            .map(provider -> new Offered(provider.key(), provider.name())),
        Offered::key);
  }

  @PostMapping("/providers")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<ObjectNode> create(Caller caller, Body<ProviderEntry> body) {
    ProviderEntry entry = body.read();
    return providers.exclusively(
        () -> {
          if (providers.load(entry.provider().key()).isPresent()) {
            throw Problem.conflict("already_exists", "A provider has this key.");
          }
          return Answers.created(view(providers.save(entry, caller.actor())));
        });
  }

  @GetMapping("/providers/{key}")
  @Allowed(Who.PLATFORM_STAFF)
  ObjectNode read(@PathVariable String key) {
    return view(stored(key));
  }

  @PatchMapping("/providers/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ObjectNode change(Caller caller, @PathVariable String key, Patch<ProviderEntry> body) {
    return providers.exclusively(
        () -> {
          ProviderEntry entry = body.applyTo(stored(key).entry());
          if (!entry.provider().key().equals(key)) {
            throw Problem.invalid("The key cannot be changed.");
          }
          return view(providers.save(entry, caller.actor()));
        });
  }

  @DeleteMapping("/providers/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String key) {
    providers.delete(key, caller.actor());
    return Answers.done();
  }

  private Providers.Listed stored(String key) {
    return providers.load(key).orElseThrow(() -> Problem.notFound("provider"));
  }

  private ObjectNode view(Providers.Listed listed) {
    return listed.entry().put("redirect_uri", issuer.resolve(listed.provider().callbackRoute()));
  }
}
