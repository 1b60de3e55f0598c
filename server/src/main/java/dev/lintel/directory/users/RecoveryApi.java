package dev.lintel.directory.users;

import dev.lintel.base.api.Answers;
import dev.lintel.base.api.Caller;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * What the platform's staff can do for someone who cannot get in. They never see or set a password.
 */
@RestController
@RequestMapping(Routes.API + "/users/{id}")
final class RecoveryApi {
  record State(UUID id, String status, @Nullable Instant validUntil, boolean locked) {}

  private final Directory directory;
  private final Lockouts lockouts;
  private final CredentialResets resets;

  RecoveryApi(Directory directory, Lockouts lockouts, CredentialResets resets) {
    this.directory = directory;
    this.lockouts = lockouts;
    this.resets = resets;
  }

  @PostMapping("/unlock")
  @Allowed(Who.PLATFORM_SUPPORT)
  State unlock(@PathVariable String id, Caller caller) {
    lockouts.unlock(directory.inCareOf(caller, id).id(), caller.actor());
    return state(id);
  }

  @PostMapping("/password-reset")
  @Allowed(Who.PLATFORM_SUPPORT)
  ResponseEntity<Void> forceReset(@PathVariable String id, Caller caller) {

    resets.requireNewPassword(directory.inCareOf(caller, id), caller.actor());
    return Answers.done();
  }

  @DeleteMapping("/factors")
  @Allowed(Who.PLATFORM_ADMIN)
  ResponseEntity<Void> removeFactors(@PathVariable String id, Caller caller) {

    resets.removeFactors(directory.named(id).id(), caller.actor());
    return Answers.done();
  }

  private State state(String id) {
    Account account = directory.named(id);
    return new State(
        account.id(), account.status(), account.validUntil(), lockouts.isLocked(account.id()));
  }
}
