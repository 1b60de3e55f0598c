package dev.lintel.authn.steps;

/** One check of a sign-in attempt. It passes it, refuses it, or asks for a page. */
interface Step {
  /** Changes nothing: it is asked again after every page. */
  StepResult check(SignInAttempt attempt);

  /** Stores what was answered, in the transaction that creates the grant. */
  default void conclude(SignInAttempt attempt) {}
}
