package dev.lintel.base.outbound;

/** A call that got no answer, or was not made. The message is for the log, and holds no secret. */
public final class Unanswered extends RuntimeException {
  private final String reason;

  Unanswered(String call, String reason) {
    super(call + " failed: " + reason, null, false, false);
    this.reason = reason;
  }

  /** Without the address, which may be a secret in itself. */
  public String reason() {
    return reason;
  }
}
