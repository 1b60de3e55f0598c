package dev.lintel.directory.users;

/** Which second factors a person has. */
public record Factors(boolean authenticator, boolean passkey) {
  public boolean any() {
    return authenticator || passkey;
  }
}
