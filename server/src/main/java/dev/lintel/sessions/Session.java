package dev.lintel.sessions;

import dev.lintel.tenants.Seat;
import java.time.Instant;
import java.util.UUID;

/** A browser that is signed in. */
public record Session(Login login, Seat lastSeat, Instant expiresAt) {
  public UUID id() {
    return login.sessionId();
  }
}
