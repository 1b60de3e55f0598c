package dev.lintel.base.api;

import java.util.Optional;

/** Knows how far a caller's roles reach. The tenants' package does. */
public interface Authorities {
  /** Empty if no tenant has this slug or id, or it lies outside the caller's token. */
  Optional<Authority> in(String tenant, Caller caller);
}
