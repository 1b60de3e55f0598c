package dev.lintel.protocol.clientregistration;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.OperatorError;
import dev.lintel.base.input.Problem;
import dev.lintel.base.outbound.Destinations;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Registration;
import dev.lintel.federation.connections.ProviderCalls;
import dev.lintel.protocol.clientproofs.ClientCertificates;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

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

  private static final List<String> FOR_ANYONE =
      List.of(Client.AUTHORIZATION_CODE, Client.REFRESH_TOKEN, Client.DEVICE_CODE);
  private static final int MOST_ADDRESSES = 10;

  private final Set<String> scopes;
  private final Set<String> audience;
  private final ClientCertificates certificates;
  private final Destinations destinations;

  Metadata(Settings settings, ClientCertificates certificates, Outbound outbound) {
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
    Registration registration = parse(whole);
    check(registration.client());
    return registration;
  }

  /** What the client is told. */
  static ObjectNode shown(Client client) {
    ObjectNode shown = Json.tree(client).retain(OWN).put("client_id", client.clientId());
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
    Set<String> asked = Formats.words(String.join(" ", ProviderCalls.texts(sent)));
    if (asked.stream().anyMatch(scope -> scope.startsWith("lintel:"))) {
      throw invalid("A client cannot give itself Lintel's own scopes.");
    }
    if (asked.isEmpty()) {
      return scopes;
    }
    asked.retainAll(scopes);
    return asked;
  }

  private static Registration parse(ObjectNode whole) {
    try {
      return JsonBody.parse(Json.MAPPER.writeValueAsBytes(whole))
          .read(Registration::readWithOptionalSecret);
    } catch (Problem problem) {
      throw problem.mistakes().stream().anyMatch(mistake -> mistake.startsWith("redirect_uris "))
          ? new Problem(400, "invalid_redirect_uri", problem.detail())
          : invalid(problem.detail());
    }
  }

  private void check(Client client) {
    // Only where someone vouches for it may it get tokens that no person has agreed to.
    if (!client.grantTypes().stream()
        .allMatch(
            grant ->
                FOR_ANYONE.contains(grant)
                    || (grant.equals(Client.CLIENT_CREDENTIALS) && !client.isUnvetted()))) {
      throw invalid(
          "grant_types may have "
              + String.join(", ", FOR_ANYONE)
              + ", and with the initial token client_credentials.");
    } else if (Math.max(client.redirectUris().size(), client.postLogoutRedirectUris().size())
        > MOST_ADDRESSES) {
      throw new Problem(
          400, "invalid_redirect_uri", "There may be " + MOST_ADDRESSES + " addresses of a kind.");
    } else if (!certificates.works(client.tokenEndpointAuthMethod())) {
      throw invalid(
          "token_endpoint_auth_method "
              + client.tokenEndpointAuthMethod()
              + " is not set up here.");
    }
    try {
      Stream.of(client.keys().jwksUri(), client.backchannelLogoutUri())
          .filter(Objects::nonNull)
          .forEach(destinations::checked);
    } catch (IllegalArgumentException e) {
      throw invalid("The jwks_uri or backchannel_logout_uri " + e.getMessage() + ".");
    }
  }
}
