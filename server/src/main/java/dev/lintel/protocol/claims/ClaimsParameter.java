package dev.lintel.protocol.claims;

import static dev.lintel.directory.clients.TokenClaim.ID_TOKEN;
import static dev.lintel.directory.clients.TokenClaim.USER_INFO;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Login;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * The {@code claims} parameter (OIDC Core 5.5): single claims by name. It gives a client nothing
 * that its scopes could not, and needs the same consent.
 *
 * @param named each as {@code target:claim}, which is how a grant keeps them
 * @param scopes the scopes that the named claims belong to
 * @param levels the values of {@code acr} that it asks for
 * @param subject the one person who may sign in, if the request names one
 */
public record ClaimsParameter(
    List<String> named, Set<String> scopes, @Nullable String subject, List<String> levels) {

  private static final int MAX_LENGTH = 4096;

  public static ClaimsParameter read(@Nullable String json, Client client) {
    JsonNode request = parse(requireNonNullElse(json, "{}"));
    List<String> named = new ArrayList<>();
    Set<String> scopes = new TreeSet<>();
    for (String target : List.of(USER_INFO, ID_TOKEN)) {
      for (String claim : request.path(target).propertyNames()) {
        Optional<String> scope = PersonClaims.scopeOf(claim).filter(client.scopes()::contains);
        if (scope.isPresent()) {
          scopes.add(scope.get());
        }
        if (scope.isPresent() || TokenClaims.SUBJECT.contains(claim)) {
          named.add(target + ":" + claim);
        }
      }
    }
    String subject = request.path(ID_TOKEN).path("sub").path("value").stringValue(null);
    if (subject != null && !subject.matches("[ -~]{1,255}")) {
      throw Problem.invalidRequest("The sub in the claims must be 1 to 255 ASCII characters.");
    }
    return new ClaimsParameter(named, scopes, subject, levels(request.path(ID_TOKEN).path("acr")));
  }

  /** Whether the grant's request has named the claim for this target. */
  static boolean names(Grant grant, String target, String claim) {
    return grant.claims().contains(target + ":" + claim);
  }

  /** 5.5.1.1: an essential level that cannot be reached is a failure, not a lower level. */
  private static List<String> levels(JsonNode acr) {
    List<String> wanted =
        Stream.concat(Stream.of(acr.path("value")), acr.path("values").valueStream())
            .filter(JsonNode::isString)
            .map(JsonNode::stringValue)
            .toList();
    if (acr.path("essential").booleanValue(false)
        && !wanted.isEmpty()
        && Collections.disjoint(wanted, List.of(Login.ONE_FACTOR, Login.TWO_FACTORS))) {
      throw new Problem(
          400,
          "unmet_authentication_requirements",
          "The claims ask for an acr that is not offered.");
    }
    return wanted;
  }

  private static JsonNode parse(String json) {
    Problem malformed =
        Problem.invalidRequest(
            "The parameter claims must be a JSON object of at most " + MAX_LENGTH + " characters.");
    try {
      JsonNode request = json.length() > MAX_LENGTH ? null : Json.MAPPER.readTree(json);
      if (request == null || !request.isObject()) {
        throw malformed;
      }
      return request;
    } catch (JacksonException e) {
      throw malformed;
    }
  }
}
