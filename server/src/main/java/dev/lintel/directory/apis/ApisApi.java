package dev.lintel.directory.apis;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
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

/** The routes that manage the entries of APIs. */
@RestController
@RequestMapping(Routes.API + "/apis")
final class ApisApi {
  private final Apis apis;

  ApisApi(Apis apis) {
    this.apis = apis;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Api> list(Paging paging) {
    return paging.sorted(apis.load().stream(), Api::key);
  }

  @PostMapping
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Api> create(Caller caller, Body<Api> body) {
    return Answers.created(apis.create(body.read(), caller.actor()));
  }

  @GetMapping("/{key}")
  @Allowed(Who.PLATFORM_STAFF)
  Api read(@PathVariable String key) {
    return apis.get(key);
  }

  @PatchMapping("/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  Api change(Caller caller, @PathVariable String key, Patch<Api> body) {
    return apis.change(key, body::applyTo, caller.actor());
  }

  @DeleteMapping("/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String key) {
    apis.delete(key, caller.actor());
    return Answers.done();
  }
}
