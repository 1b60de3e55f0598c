package dev.lintel.protocol.authorize;

import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.steps.AuthorizationParameters;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.Prompt;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Urls;
import dev.lintel.base.web.Parameters;
import dev.lintel.base.web.Texts;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import dev.lintel.protocol.claims.ClaimsParameter;
import java.net.URI;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.oauth2.server.authorization.authentication.OAuth2AuthorizationCodeRequestAuthenticationToken;

/**
 * The parameters of an authorization request, the client that it names, and whether that has signed
 * them.
 */
record AuthorizationRequest(
    OAuth2AuthorizationCodeRequestAuthenticationToken token, Client client, boolean signed) {
  /** Null if it is absent, empty or repeated. */
  @Nullable String get(String name) {
    return token.getAdditionalParameters().get(name) instanceof String value ? value : null;
  }

  /** The start of a sentence about a parameter that is wrong or missing. */
  String about(String name) {
    String value = get(name);
    return "The " + name + (value == null ? " is missing" : " is " + Parameters.quoted(value));
  }

  List<String> resources() {
    Object value = token.getAdditionalParameters().get("resource");
    return (value instanceof String[] several
            ? Stream.of(several)
            : Stream.ofNullable((String) value))
        .filter(resource -> !resource.isEmpty())
        .map(client::asInAudience)
        .distinct()
        .toList();
  }

  AuthorizationRequest boundTo(String key) {
    if (get("dpop_jkt") != null && !key.equals(get("dpop_jkt"))) {
      throw new Problem(400, "invalid_dpop_proof", "The dpop_jkt is not that of the proof's key.");
    }
    return changed(parameters -> parameters.put("dpop_jkt", key));
  }

  AuthorizationRequest changed(Consumer<Map<String, Object>> change) {
    Map<String, Object> parameters = new HashMap<>(token.getAdditionalParameters());
    change.accept(parameters);
    return new AuthorizationRequest(
        RequestReader.token(client.clientId(), parameters), client, signed);
  }

  /** To be called once the checks have passed. */
  SignInRequest toSignIn(
      List<String> scopes,
      IdTokenHints hints,
      Providers providers,
      Callback callback,
      Instant now) {
    ClaimsParameter claims = ClaimsParameter.read(get("claims"), client);

    String hint = get("id_token_hint");
    String subject =
        hint == null ? claims.subject() : hints.read(hint, client.clientId()).subject();
    if (claims.subject() != null && !claims.subject().equals(subject)) {
      throw Problem.invalidRequest("The claims and the id_token_hint name different people.");
    }
    String maxAge = get("max_age");
    AuthorizationParameters parameters =
        new AuthorizationParameters(
            Stream.concat(scopes.stream(), claims.scopes().stream()).distinct().toList(),
            prompts(),
            maxAge == null ? null : Long.valueOf(maxAge),
            wantsTwoFactors(claims.levels()) || wantsTwoFactors(Formats.words(get("acr_values"))),
            get("login_hint"),
            subject,
            get("tenant"),
            get("profile"),
            provider(providers),
            get("idp_iss"),
            foreignLevels());
    var codeParameters =
        new Grant.CodeParameters(
            token.getRedirectUri(),
            get("code_challenge"),
            get("nonce"),
            resources(),
            new Binding(get("dpop_jkt"), null));
    return new SignInRequest(
        UUID.randomUUID(),
        now,
        client.clientId(),
        scopes,
        Grant.withDroppedScopes(
            claims.named(),
            Scopes.requested(String.join(" ", token.getScopes())).stream()
                .filter(scope -> !scopes.contains(scope))),
        parameters,
        callback,
        codeParameters);
  }

  Set<Prompt> prompts() {
    Set<String> sent = Formats.words(get("prompt"));
    return Stream.of(Prompt.values())
        .filter(prompt -> sent.contains(prompt.value()))
        .collect(Collectors.toSet());
  }

  /** Refuses on a page, because until this has passed there is nowhere safe to redirect to. */
  Callback callback(boolean pushed) {
    String uri = redirectUri();
    return new Callback(
        uri,
        client.opensApp(uri) && uri.startsWith("https:"),
        wantsFormPost(),
        "fragment".equals(get("response_mode")),
        pushed,
        State.checked(token.getState()),
        Texts.bounded(get("ui_locales")),
        null);
  }

  boolean wantsFormPost() {
    return "form_post".equals(get("response_mode")) && Urls.isWeb(URI.create(redirectUri()));
  }

  /** OAuth lets a client with one address leave it out; OpenID Connect does not (3.1.2.1). */
  private String redirectUri() {
    String sent = token.getRedirectUri();
    if (sent != null) {
      if (!client.acceptsRedirect(sent)) {
        throw Problem.invalidRequest(
            "The redirect_uri "
                + Parameters.quoted(sent)
                + " is not one of this client's redirect_uris. It must match exactly.");
      }
      return sent;
    }
    if (client.redirectUris().size() != 1
        || token.getScopes().contains(Scopes.OPENID)
        || client.security().isFapi()) {
      throw Problem.invalidRequest("The parameter redirect_uri is missing.");
    }
    return client.redirectUris().get(0);
  }

  /**
   * An explicit choice wins or fails. With {@code idp_iss} alone, it is the client's only
   * GesundheitsID entry.
   */
  private @Nullable String provider(Providers providers) {
    String key = get("provider");
    boolean insurer = get("idp_iss") != null;
    String tenant = client.tenant() == null ? get("tenant") : client.tenant();
    if (key == null && !insurer) {
      return null;
    }
    List<Provider> fitting =
        providers.active().stream()
            .filter(
                provider ->
                    (key == null || key.equals(provider.key()))
                        && (!insurer || provider.settings().hasInsurers())
                        && provider.serves(client)
                        && (tenant == null || provider.serves(tenant))
                        && client.policy().allows(provider.loginMethod()))
            .toList();
    if (fitting.size() != 1) {
      throw new Problem(
          400,
          "access_denied",
          "This client has no such provider"
              + (key == null ? "" : " as " + Parameters.quoted(key))
              + (insurer ? ", or several that idp_iss could mean." : "."));
    }
    return fitting.get(0).key();
  }

  private @Nullable String foreignLevels() {
    Set<String> levels = Formats.words(get("acr_values"));
    levels.removeAll(List.of(Login.ONE_FACTOR, Login.TWO_FACTORS));
    return levels.isEmpty() ? null : String.join(" ", levels);
  }

  /** Any of the listed levels would do, so a second factor is asked for only if one will not. */
  private static boolean wantsTwoFactors(Collection<String> levels) {
    return levels.contains(Login.TWO_FACTORS) && !levels.contains(Login.ONE_FACTOR);
  }
}
