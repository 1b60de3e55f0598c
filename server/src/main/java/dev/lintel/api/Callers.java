package dev.lintel.api;

import java.util.Optional;

/** Knows bearer tokens. The protocol's package does. */
public interface Callers {
  /** Empty unless the token is active and meant for this API alone. */
  Optional<Caller> identify(String bearerToken);
}
