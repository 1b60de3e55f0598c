package dev.lintel.protocol.clientregistration;

import dev.lintel.base.input.Urls;
import dev.lintel.directory.clients.Client;
import dev.lintel.federation.connections.ProviderCalls;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import tools.jackson.databind.node.ObjectNode;

/**
 * Leaves out what clients list by habit and can do without. The answer tells them what was
 * registered (RFC 7591 3.2.1).
 */
final class Habits {
  private static final List<String> FOR_PEOPLE =
      List.of(Client.AUTHORIZATION_CODE, Client.DEVICE_CODE);

  private Habits() {}

  static void leaveOut(ObjectNode metadata, boolean unvetted) {
    if (metadata.hasNonNull("grant_types")) {
      keepUsableGrants(metadata, unvetted);
    }
    boolean usesCodes =
        !metadata.hasNonNull("grant_types")
            || ProviderCalls.texts(metadata.get("grant_types")).contains(Client.AUTHORIZATION_CODE);
    if (!usesCodes || ProviderCalls.texts(metadata.path("response_types")).contains("code")) {
      metadata.remove("response_types");
    }
    try {
      Urls.parseWeb(metadata.path("client_uri").stringValue("").strip());
    } catch (IllegalArgumentException e) {
      metadata.remove("client_uri");
    }
  }

  /** Some clients copy all of {@code grant_types_supported}. */
  private static void keepUsableGrants(ObjectNode metadata, boolean unvetted) {
    List<String> asked = ProviderCalls.texts(metadata.get("grant_types"));
    List<String> allowed = new ArrayList<>(FOR_PEOPLE);
    List<String> kept =
        new ArrayList<>(
            asked.stream().map(grant -> grant.strip().toLowerCase(Locale.ROOT)).toList());
    if (kept.stream().anyMatch(FOR_PEOPLE::contains)) {
      allowed.add(Client.REFRESH_TOKEN);
    }
    // Only where someone vouches for it may it get tokens that no person has agreed to.
    if (!unvetted && !"none".equals(metadata.path("token_endpoint_auth_method").stringValue(""))) {
      allowed.add(Client.CLIENT_CREDENTIALS);
    }
    kept.retainAll(allowed);
    if (kept.isEmpty() && !metadata.get("grant_types").toString().equals("[]")) {
      throw Metadata.invalid(
          "grant_types needs %s, or with the initial access token and a secret or key client_credentials.%s"
              .formatted(
                  String.join(" or ", FOR_PEOPLE), Refusals.itHas(metadata.get("grant_types"))));
    }
    kept.forEach(metadata.putArray("grant_types")::add);
  }
}
