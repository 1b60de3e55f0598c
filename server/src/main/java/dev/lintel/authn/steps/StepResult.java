package dev.lintel.authn.steps;

import dev.lintel.base.web.Page;

/** What a step, or the whole gate, decides about a sign-in attempt. */
public sealed interface StepResult {
  record Pass(SignInAttempt attempt) implements StepResult {}

  /** A page is needed. An app that allows none gets {@code silentError} (OIDC Core 3.1.2.6). */
  record Ask(Page page, String silentError) implements StepResult {}

  record Refuse(String error, String description) implements StepResult {}

  static StepResult deny(String description) {
    return new Refuse("access_denied", description);
  }
}
