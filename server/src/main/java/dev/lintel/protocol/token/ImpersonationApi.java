package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Body;
import dev.lintel.base.api.Caller;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Starts and ends impersonations. */
@RestController
@RequestMapping(Routes.API + "/impersonations")
final class ImpersonationApi {
  private final ImpersonationTokens tokens;
  private final Impersonations impersonations;

  ImpersonationApi(ImpersonationTokens tokens, Impersonations impersonations) {
    this.tokens = tokens;
    this.impersonations = impersonations;
  }

  @PostMapping
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<ImpersonationTokens.Started> start(
      Caller caller, Body<ImpersonationTokens.Request> body) {
    return Answers.created(tokens.start(body.read(), caller.actor()));
  }

  @DeleteMapping("/{id}")
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<Void> end(Caller caller, @PathVariable String id) {
    if (Formats.id(id).filter(found -> impersonations.end(found, caller.actor())).isEmpty()) {
      throw Problem.notFound("running impersonation");
    }
    return Answers.done();
  }
}
