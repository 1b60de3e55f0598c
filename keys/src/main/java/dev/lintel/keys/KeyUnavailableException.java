package dev.lintel.keys;

/** A key cannot be used just now. The message names the key and the cause, and holds no secret. */
public final class KeyUnavailableException extends RuntimeException {
  public KeyUnavailableException(String message) {
    super(message);
  }

  KeyUnavailableException(String message, Throwable cause) {
    super(message, cause);
  }
}
