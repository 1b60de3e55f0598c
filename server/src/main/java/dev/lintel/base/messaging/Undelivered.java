package dev.lintel.base.messaging;

/** A message did not go out. The reason is shown to administrators. */
final class Undelivered extends Exception {
  private final boolean permanent;

  Undelivered(String reason, boolean permanent) {
    super(reason);
    this.permanent = permanent;
  }

  boolean isPermanent() {
    return permanent;
  }
}
