package dev.lintel.authn.steps;

/** One question on the way in. */
interface Step {
  /** Changes nothing: it is asked again after every page. */
  StepResult check(SignInAttempt attempt);

  /** Stores what was answered, in the transaction that creates the grant. */
  default void conclude(SignInAttempt attempt) {}
}
