package dev.lintel.directory.apikeys;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.util.UUID;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** A tenant's API keys in the API. */
@RestController
@RequestMapping(Routes.API + "/tenants/{t}/api-keys")
final class ApiKeysApi {
  private final ApiKeys keys;

  ApiKeysApi(ApiKeys keys) {
    this.keys = keys;
  }

  @GetMapping
  @Allowed(Who.TENANT_STAFF)
  Listing<ApiKey> list(Authority in, Paging paging) {
    return paging.page(
        keys.list(in.tenantId(), paging.afterId(), paging.rowsNeeded()).stream(), ApiKey::id);
  }

  @PostMapping
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<ApiKeys.Issued> create(Authority in, Caller caller, Body<ApiKey.Definition> body) {
    if (caller.isApiKey()) {
      throw Problem.forbidden(
          "An API key cannot make another, which would outlive its own revocation.");
    }
    return Answers.created(keys.create(in, body.read()));
  }

  @GetMapping("/{id}")
  @Allowed(Who.TENANT_STAFF)
  ApiKey read(Authority in, @PathVariable String id) {
    return keys.get(in.tenantId(), id(id));
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.TENANT_ADMIN)
  ResponseEntity<Void> revoke(Authority in, @PathVariable String id) {
    keys.revoke(in, id(id));
    return Answers.done();
  }

  private static UUID id(String text) {
    return Formats.id(text).orElseThrow(() -> Problem.notFound("API key"));
  }
}
