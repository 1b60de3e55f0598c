package dev.lintel.protocol.clientregistration;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.Problem;
import dev.lintel.base.outbound.Destinations;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Registration;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.protocol.clientproofs.ClientCertificates;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;
import tools.jackson.databind.node.StringNode;

/**
 * What a client may say of itself. The rest is the operator's to say, or is ignored (RFC 7591 2).
 */
@Component
final class Metadata {
  private static final List<String> OWN =
      List.of(
          "client_name",
          "client_uri",
          "application_type",
          "token_endpoint_auth_method",
          "grant_types",
          "response_types",
          "redirect_uris",
          "post_logout_redirect_uris",
          "scope",
          "jwks",
          "jwks_uri",
          "tls_client_auth_subject_dn",
          "tls_client_auth_san_dns",
          "tls_client_auth_san_uri",
          "id_token_signed_response_alg",
          "backchannel_logout_uri",
          "frontchannel_logout_uri",
          "dpop_bound_access_tokens",
          "tls_client_certificate_bound_access_tokens",
          "require_pushed_authorization_requests",
          "require_signed_request_object");

  /** To ignore these would leave the client believing that it has them. */
  private static final List<String> RIGHTS =
      List.of("roles", "platform_role", "introspect_any", "assertion_tenants", "assertion_roles");

  static final int MOST_ADDRESSES = 10;

  private final Set<String> scopes;
  private final Set<String> audience;
  private final ClientCertificates certificates;
  private final Destinations destinations;
  private final Apis apis;

  Metadata(Settings settings, ClientCertificates certificates, Outbound outbound, Apis apis) {
    this.apis = apis;
    this.scopes = settings.get(Setting.CLIENT_REGISTRATION_SCOPES);
    this.audience = settings.find(Setting.CLIENT_REGISTRATION_AUDIENCE).orElse(Set.of());
    this.certificates = certificates;
    this.destinations = outbound.destinations(true);
    if (scopes.stream().anyMatch(scope -> scope.startsWith("lintel:"))) {
      throw new OperatorError("LINTEL_CLIENT_REGISTRATION_SCOPES cannot have Lintel's own scopes.");
    }
  }

  /** What the operator's side of a new client is. */
  ObjectNode fresh(boolean withToken) {
    return Json.tree(
        Map.of(
            "client_id",
            UUID.randomUUID(),
            "audience",
            audience,
            "require_consent",
            !withToken,
            "self_registered",
            true));
  }

  /** The client's side replaces what it had said, and the operator's stays. */
  Registration read(ObjectNode sent, ObjectNode stored) {
    RIGHTS.stream()
        .filter(sent::hasNonNull)
        .findFirst()
        .ifPresent(
            key -> {
              throw invalid("A client cannot give itself " + key + ".");
            });
    ObjectNode whole = stored.deepCopy().remove(OWN).setAll(sent.deepCopy().retain(OWN));
    OWN.stream().filter(key -> "".equals(whole.path(key).stringValue(null))).forEach(whole::remove);
    whole.put("scope", String.join(" ", scopes(sent.path("scope"))));
    Habits.leaveOut(whole, stored.path("require_consent").asBoolean(true));
    for (String key : List.of("redirect_uris", "post_logout_redirect_uris")) {
      if (whole.path(key).size() > MOST_ADDRESSES) {
        throw new Problem(
            400,
            "invalid_redirect_uri",
            "%s may have %d addresses, and has %d."
                .formatted(key, MOST_ADDRESSES, whole.path(key).size()));
      }
    }
    Registration registration = Refusals.readOrRefuse(whole);
    check(registration.client());
    return registration;
  }

  /** The same for a metadata document, whose client is new unless one is given. */
  Client readDocument(ObjectNode document, @Nullable Client before) {
    return read(
            document,
            before == null
                ? fresh(false).set("client_id", document.get("client_id"))
                : Json.tree(before))
        .client();
  }

  /**
   * What the client is told. APIs' scopes are never stored with a client, and so are added here.
   *
   * @param asked the {@code scope} that it has sent, if any
   */
  ObjectNode shown(Client client, JsonNode asked) {
    ObjectNode shown = Json.tree(client).retain(OWN).put("client_id", client.clientId());
    Set<String> wanted = words(asked);
    Set<String> usable = client.scopes();
    apis.scopes().stream()
        .filter(scope -> wanted.isEmpty() || wanted.contains(scope))
        .forEach(usable::add);
    shown.put("scope", String.join(" ", usable));
    ArrayNode types = shown.putArray("response_types");
    if (client.may(Client.AUTHORIZATION_CODE)) {
      types.add("code");
    }
    return shown;
  }

  static Problem invalid(String detail) {
    return new Problem(400, "invalid_client_metadata", detail);
  }

  /** Those that are not on offer are left out, as 3.2.1 allows. */
  private Set<String> scopes(JsonNode sent) {
    Set<String> asked = words(sent);
    for (String scope : asked) {
      if (Scopes.isReserved(scope)) {
        throw invalid(
            "A client cannot give itself Lintel's own scopes."
                + Refusals.itHas(StringNode.valueOf(scope)));
      }
    }
    if (asked.isEmpty()) {
      return scopes;
    }
    asked.retainAll(scopes);
    return asked;
  }

  private static Set<String> words(JsonNode scope) {
    return Scopes.requested(String.join(" ", ProviderCalls.texts(scope)));
  }

  private void check(Client client) {
    if (!certificates.works(client.tokenEndpointAuthMethod())) {
      throw invalid(
          "token_endpoint_auth_method "
              + client.tokenEndpointAuthMethod()
              + " is not set up here.");
    }
    checkDestination("jwks_uri", client.keys().jwksUri());
    checkDestination("backchannel_logout_uri", client.backchannelLogoutUri());
  }

  private void checkDestination(String key, @Nullable String url) {
    try {
      if (url != null) {
        destinations.checked(url);
      }
    } catch (IllegalArgumentException e) {
      throw invalid(key + " " + e.getMessage() + "." + Refusals.itHas(StringNode.valueOf(url)));
    }
  }
}
