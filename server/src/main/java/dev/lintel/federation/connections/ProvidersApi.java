package dev.lintel.federation.connections;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.tenants.Tenants;
import java.util.List;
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
  private final ProviderChecks checks;

  ProvidersApi(Providers providers, Issuer issuer, Tenants tenants, ProviderChecks checks) {
    this.tenants = tenants;
    this.providers = providers;
    this.issuer = issuer;
    this.checks = checks;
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
    List<String> warnings = checks.warnings(entry);
    return providers.exclusively(
        () -> {
          if (providers.load(entry.provider().key()).isPresent()) {
            throw Problem.conflict("already_exists", "A provider has this key.");
          }
          return Answers.created(saved(entry, caller, warnings));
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
    List<String> warnings = checks.warnings(patched(key, body));
    return providers.exclusively(() -> saved(patched(key, body), caller, warnings));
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

  private ProviderEntry patched(String key, Patch<ProviderEntry> body) {
    ObjectNode before = stored(key).entry();
    String type = before.path("type").asString();
    if (!body.json().object().path("type").asString(type).equalsIgnoreCase(type)) {
      // What the old type has by default, the new one may not know or may have otherwise.
      ProviderType.of(type).keys().stream()
          .filter(name -> before.path(name).toString().matches("false|\\[]"))
          .forEach(before::remove);
    }
    ProviderEntry entry = body.applyTo(before);
    if (!entry.provider().key().equals(key)) {
      throw Problem.invalid("The key cannot be changed.");
    }
    return entry;
  }

  private ObjectNode saved(ProviderEntry entry, Caller caller, List<String> warnings) {
    ObjectNode view = view(providers.save(entry, caller.actor()));
    return warnings.isEmpty() ? view : view.set("warnings", Json.MAPPER.valueToTree(warnings));
  }

  private ObjectNode view(Providers.Listed listed) {
    Provider provider = listed.provider();
    ObjectNode view = listed.entry().put("redirect_uri", issuer.resolve(provider.callbackRoute()));
    return provider.settings().takesPrivateKey()
        ? view.put("jwks_uri", issuer.resolve(provider.route() + "/jwks"))
        : view;
  }
}
