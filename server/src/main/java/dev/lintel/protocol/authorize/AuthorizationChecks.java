package dev.lintel.protocol.authorize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationValidator.DEFAULT_AUTHORIZATION_GRANT_TYPE_VALIDATOR;
import static org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationValidator.DEFAULT_CODE_CHALLENGE_VALIDATOR;

import dev.lintel.authn.steps.Prompt;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.web.Parameters;
import dev.lintel.protocol.token.AuthenticatedClient;
import dev.lintel.protocol.token.Pkce;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.springframework.security.oauth2.core.OAuth2AuthenticationException;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationContext;

/** What an authorization request must satisfy, in order. Unknown parameters are ignored. */
final class AuthorizationChecks {
  /** These travel in the address of the sign-in pages, so their size is bounded. */
  private static final Map<String, Integer> MAX_BYTES =
      Map.of(
          "nonce",
          1024,
          "login_hint",
          1024,
          "tenant",
          200,
          "profile",
          200,
          "acr_values",
          1024,
          "idp_iss",
          2000);

  static final List<Consumer<AuthorizationRequest>> FOR_DEVICES =
      List.of(
          AuthorizationChecks::lengths,
          AuthorizationChecks::maxAge,
          AuthorizationChecks::keyThumbprint);

  static final List<Consumer<AuthorizationRequest>> FOR_BROWSERS =
      List.of(
          AuthorizationChecks::eachParameterOnce,
          AuthorizationChecks::lengths,
          AuthorizationChecks::requestObject,
          AuthorizationChecks::responseType,
          AuthorizationChecks::responseMode,
          spring(
              DEFAULT_AUTHORIZATION_GRANT_TYPE_VALIDATOR,
              request -> "The client's grant_types do not include authorization_code."),
          spring(
              DEFAULT_CODE_CHALLENGE_VALIDATOR,
              request ->
                  request.about(
                          request.get("code_challenge") == null
                              ? "code_challenge"
                              : "code_challenge_method")
                      + ". Send a code_challenge with code_challenge_method=S256 (PKCE)."),
          AuthorizationChecks::challengeForm,
          AuthorizationChecks::prompt,
          AuthorizationChecks::maxAge,
          AuthorizationChecks::keyThumbprint);

  private AuthorizationChecks() {}

  /** RFC 6749 3.1. */
  private static void eachParameterOnce(AuthorizationRequest request) {
    request
        .token()
        .getAdditionalParameters()
        .forEach(
            (name, value) ->
                require(
                    value instanceof String || Parameters.TARGETS.contains(name),
                    Parameters.repeated(name)));
  }

  private static void lengths(AuthorizationRequest request) {
    MAX_BYTES.forEach(
        (name, most) -> {
          String value = request.get(name);
          require(
              value == null || value.getBytes(UTF_8).length <= most,
              "The parameter " + name + " is longer than " + most + " bytes.");
        });
  }

  /** OIDC Core 6: to ignore one that could not be opened would drop what it asks for. */
  private static void requestObject(AuthorizationRequest request) {
    if (request.get("request") != null) {
      throw new Problem(
          400, "request_not_supported", "A request object needs a client with jwks or jwks_uri.");
    } else if (request.get("request_uri") != null) {
      throw new Problem(
          400, "request_uri_not_supported", "A request_uri must come from a pushed request.");
    }
    require(
        request.signed() || !request.client().security().requireSignedRequestObject(),
        "This client must send a signed request object.");
  }

  /** RFC 9449 10. */
  private static void keyThumbprint(AuthorizationRequest request) {
    requireForm(
        request,
        "dpop_jkt",
        key -> key.matches("[\\w-]{43}"),
        "a SHA-256 thumbprint in 43 characters of unpadded base64url");
  }

  private static void responseType(AuthorizationRequest request) {
    String type = request.get("response_type");
    require(type != null, "The parameter response_type is missing.");
    if (!"code".equals(type)) {
      throw new Problem(
          400, "unsupported_response_type", request.about("response_type") + ". It must be code.");
    }
  }

  private static void responseMode(AuthorizationRequest request) {
    requireForm(
        request,
        "response_mode",
        mode -> mode.equals("query") || mode.equals("fragment") || request.wantsFormPost(),
        "query, fragment, or form_post to a web address");
  }

  /** RFC 7636 4.2. It is not quoted, since it may be the verifier by mistake. */
  private static void challengeForm(AuthorizationRequest request) {
    String challenge = request.get("code_challenge");
    if (challenge != null && !Pkce.isChallenge(challenge)) {
      throw Problem.invalidRequest(
          "The code_challenge must be a SHA-256 digest in 43 characters of base64url, without + or /. It has "
              + challenge.length()
              + " characters.");
    }
  }

  /** OIDC Core 3.1.2.1. */
  private static void prompt(AuthorizationRequest request) {
    Set<Prompt> prompts = request.prompts();
    Set<String> unknown = Formats.words(request.get("prompt"));
    prompts.forEach(prompt -> unknown.remove(prompt.value()));
    if (!unknown.isEmpty()) {
      throw Problem.invalidRequest(
          "The prompt has "
              + Parameters.quoted(unknown)
              + ", which prompt_values_supported does not list.");
    }
    require(
        !prompts.contains(Prompt.NONE) || prompts.size() == 1,
        "The prompt none cannot stand beside another.");
  }

  private static void maxAge(AuthorizationRequest request) {
    requireForm(request, "max_age", seconds -> seconds.matches("\\d{1,12}"), "a number of seconds");
  }

  /** One of Spring's validators, with a description that says what to do. */
  private static Consumer<AuthorizationRequest> spring(
      Consumer<OAuth2AuthorizationCodeRequestAuthenticationContext> validator,
      Function<AuthorizationRequest, String> description) {
    return request -> {
      try {
        validator.accept(
            OAuth2AuthorizationCodeRequestAuthenticationContext.with(request.token())
                .registeredClient(AuthenticatedClient.registered(request.client()))
                .build());
      } catch (OAuth2AuthenticationException e) {
        throw new Problem(400, e.getError().getErrorCode(), description.apply(request));
      }
    };
  }

  private static void requireForm(
      AuthorizationRequest request, String name, Predicate<String> isRight, String form) {
    String value = request.get(name);
    if (value != null && !isRight.test(value)) {
      throw Problem.invalidRequest(request.about(name) + ". It must be " + form + ".");
    }
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw Problem.invalidRequest(otherwise);
    }
  }
}
