package dev.lintel.standins.federation;

import java.util.List;
import java.util.Map;

/**
 * The fictional insurers. They differ where real ones may, so that no client relies on one form.
 */
enum Profile {
  NORTH("Demo Krankenkasse Nord", "100000001"),
  SOUTH("Demo Gesundheitskasse Süd", "100000002"),
  PRIVATE("Demo Privatversicherung", "100000003"),
  /** Stands for gematik's own provider in TU and RU. */
  TEST("Demo Testanbieter", "100000004");

  final String displayName;
  final String institutionCode;

  Profile(String displayName, String institutionCode) {
    this.displayName = displayName;
    this.institutionCode = institutionCode;
  }

  /** What the master's list says besides issuer and name. */
  Map<String, Object> listing() {
    return switch (this) {
      case NORTH, TEST -> Map.of("user_type_supported", "IP", "pkv", false);
      case SOUTH -> Map.of("user_type_supported", List.of("IP"));
      case PRIVATE -> Map.of("user_type_supported", List.of("IP"), "pkv", true);
    };
  }

  /** Whether callbacks carry the {@code iss} of RFC 9207. */
  boolean namesItselfInCallbacks() {
    return this != PRIVATE;
  }

  /** Whether the signed key set is a {@code jwk-set+json} without exp and sub. */
  boolean hasSparseKeySet() {
    return this != SOUTH;
  }

  /** The approval suite allows any 40x here, and gematik's own provider answers 400. */
  Refusal unregistered(String reason) {
    return switch (this) {
      case TEST -> Refusal.invalidRequest(reason);
      case PRIVATE -> new Refusal(403, "missing_trust_anchor", reason);
      case NORTH, SOUTH -> Refusal.invalidClient(reason);
    };
  }
}
