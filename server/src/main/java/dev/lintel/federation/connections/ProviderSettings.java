package dev.lintel.federation.connections;

import dev.lintel.base.input.Json;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/**
 * The fields that only one {@link ProviderKind} has, and what the rest of Lintel may ask about
 * them.
 */
public interface ProviderSettings {
  /** The address that Lintel calls first, which must be an allowed destination. */
  String url();

  /** The issuer of all its identities. Empty if they come from several. */
  Optional<String> soleIssuer();

  /** The fields as the manifest writes them for this {@code type}. */
  default ObjectNode entry(String type) {
    return Json.tree(this);
  }

  /** Whether its entry has a {@code client_secret}, or a {@code private_key} in its place. */
  default boolean takesSecret() {
    return false;
  }

  default boolean takesPrivateKey() {
    return false;
  }

  /** The values of {@code acr} with which to ask it for two factors. */
  default List<String> twoFactorAcrValues() {
    return List.of();
  }

  /** Whether the rules of GesundheitsID hold for its sign-ins. */
  default boolean gesundheitsid() {
    return false;
  }

  /** Whether each person first chooses an insurer, and signs in there. */
  default boolean hasInsurers() {
    return false;
  }

  /** Whether a guest may open the account that has their insurance number. */
  default boolean matchesGuests() {
    return false;
  }
}
