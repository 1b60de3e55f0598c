package dev.lintel.base.api;

/** How a person has signed in, as far as that decides where they may go. */
public record SignInStrength(LoginMethod method, boolean twoFactors, Confinement confinement) {
  /** For asking whether a second factor is all that is missing. */
  public SignInStrength withSecondFactor() {
    return new SignInStrength(method, true, confinement);
  }
}
