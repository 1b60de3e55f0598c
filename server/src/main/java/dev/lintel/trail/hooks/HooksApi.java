package dev.lintel.trail.hooks;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.api.Patch;
import dev.lintel.base.input.Fields;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.trail.webhooks.Webhooks;
import java.time.Duration;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PatchMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** The installation's hooks. */
@RestController
@RequestMapping(Routes.API + "/hooks")
final class HooksApi {
  private final Hooks hooks;
  private final HookDiagnosis diagnosis;

  HooksApi(Hooks hooks, HookDiagnosis diagnosis) {
    this.hooks = hooks;
    this.diagnosis = diagnosis;
  }

  @GetMapping
  @Allowed(Who.PLATFORM_STAFF)
  Listing<Hook> list(Caller caller, Paging paging) {
    return paging.sorted(hooks.all().stream().map(hook -> shown(caller, hook)), Hook::key);
  }

  @PostMapping
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Hooks.WithSecret> create(Caller caller, Body<HookEntry> body) {
    return Answers.created(hooks.create(body.read(), caller.actor()));
  }

  @GetMapping("/{key}")
  @Allowed(Who.PLATFORM_STAFF)
  Hook read(Caller caller, @PathVariable String key) {
    return shown(caller, hooks.get(key).hook());
  }

  @PatchMapping("/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  Hook change(Caller caller, @PathVariable String key, Patch<HookEntry> body) {
    return hooks.change(key, body::applyTo, caller.actor());
  }

  @DeleteMapping("/{key}")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> delete(Caller caller, @PathVariable String key) {
    hooks.delete(key, caller.actor());
    return Answers.done();
  }

  @PostMapping("/{key}/secret")
  @Allowed(Who.PLATFORM_ADMIN)
  Hooks.WithSecret rotateSecret(Caller caller, @PathVariable String key, Body<Duration> body) {
    return hooks.rotateSecret(key, body.read(), caller.actor());
  }

  @PostMapping("/{key}/test")
  @Allowed(Who.PLATFORM_ADMIN)
  HookDiagnosis.Result test(
      Caller caller, @PathVariable String key, Body<HookDiagnosis.Trial> body) {
    return diagnosis.trial(key, body.read(), caller.actor());
  }

  @GetMapping("/{key}/failures")
  @Allowed(Who.PLATFORM_STAFF)
  Listing<HookDiagnosis.Failure> failures(@PathVariable String key) {
    return new Listing<>(diagnosis.failures(key), null);
  }

  static Duration readOverlap(Fields fields) {
    return Webhooks.overlap(fields);
  }

  private static Hook shown(Caller caller, Hook hook) {
    return caller.isPlatformAdmin() ? hook : hook.withoutPath();
  }
}
