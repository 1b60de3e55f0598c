package dev.lintel.protocol.token;

import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.Binding;
import dev.lintel.authn.sessions.Consents;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.api.Policy;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.stereotype.Component;

/** Starts an ordinary grant, as if the person had signed in and agreed to everything. */
@Component
final class DevTokens {
  private static final String VIA = "dev";

  private final Clients clients;
  private final Accounts accounts;
  private final Tenants tenants;
  private final TenantContexts tenantContexts;
  private final Sessions sessions;
  private final SessionCookie cookie;
  private final Consents consents;
  private final Grants grants;
  private final GrantValidity validity;
  private final FirstTokens firstTokens;
  private final Clock clock;
  private final SignInScopes signInScopes;
  private final ApiAccess apis;
  private final SignInHooks hooks;

  DevTokens(
      Clients clients,
      Accounts accounts,
      Tenants tenants,
      TenantContexts tenantContexts,
      Sessions sessions,
      SessionCookie cookie,
      Consents consents,
      Grants grants,
      GrantValidity validity,
      FirstTokens firstTokens,
      Clock clock,
      SignInScopes signInScopes,
      ApiAccess apis,
      SignInHooks hooks) {
    this.clients = clients;
    this.accounts = accounts;
    this.tenants = tenants;
    this.tenantContexts = tenantContexts;
    this.sessions = sessions;
    this.cookie = cookie;
    this.consents = consents;
    this.grants = grants;
    this.validity = validity;
    this.firstTokens = firstTokens;
    this.clock = clock;
    this.signInScopes = signInScopes;
    this.apis = apis;
    this.hooks = hooks;
  }

  IssuedTokens issue(DevTokenController.Request request) {
    Client client =
        clients
            .find(request.clientId())
            .orElseThrow(
                () ->
                    new Problem(
                        400,
                        "invalid_client",
                        "No active client has the client_id " + request.clientId() + "."));
    Account account =
        accounts
            .findByName(request.email())
            .filter(found -> found.isActive(clock.instant()))
            .orElseThrow(
                () ->
                    Handler.invalidGrant(
                        "No active account has the email " + request.email() + "."));
    List<String> resources = apis.resources(client, List.of(), request.scopes());
    List<String> scopes = signInScopes.of(apis.towards(client, resources), request.scopes());
    TenantContext context = context(account, client, request);
    var caller =
        new AuthenticatedClient(client, ClientAuthenticationMethod.NONE, Binding.NONE, List.of());
    Sessions.Proof proof = proof(account, client, context);
    return hooks.withoutPages(
        VIA,
        client,
        null,
        proof.method(),
        () -> {
          UUID requestId = UUID.randomUUID();
          Login login = cookie.session(sessions.open(proof, null, requestId)).orElseThrow().login();
          if (client.requireConsent()) {
            consents.give(account.id(), client.clientId(), context, scopes);
          }
          GrantState grantState =
              grants
                  .start(
                      requestId,
                      client.clientId(),
                      login,
                      context,
                      scopes,
                      List.of(),
                      new Grant.CodeParameters(null, null, null, resources, Binding.NONE))
                  .flatMap(grants::find)
                  .filter(found -> validity.isStillValid(client, found))
                  .orElseThrow(
                      () ->
                          Handler.invalidGrant(
                              "The person could not sign in to this client there. It may need a tenant or an access code."));
          return firstTokens.issue(caller, hooks.pass(VIA, grantState)).orElseThrow();
        });
  }

  private TenantContext context(
      Account account, Client client, DevTokenController.Request request) {
    try {
      return tenantContexts.of(
          account, request.tenant().orElse(client.tenant()), request.profile());
    } catch (Problem problem) {
      throw problem.status() == 400
          ? Problem.invalidRequest(problem.detail())
          : Handler.invalidGrant(problem.detail());
    }
  }

  /** A password, unless the client or the tenant asks for another method or a second factor. */
  private Sessions.Proof proof(Account account, Client client, TenantContext context) {
    List<Policy> policies =
        List.of(
            client.policy(),
            context.tenantId() == null ? Policy.OPEN : tenants.get(context.tenantId()).policy());
    LoginMethod method =
        Stream.concat(
                LoginMethod.SELECTABLE.stream(),
                policies.stream()
                    .flatMap(policy -> policy.loginMethods().stream())
                    .map(name -> new LoginMethod(name.replace("provider:", ""))))
            .filter(one -> policies.stream().allMatch(policy -> policy.allows(one)))
            .findFirst()
            .orElseThrow(
                () ->
                    Handler.invalidGrant(
                        "No way to sign in is allowed by both client and tenant."));
    List<String> amr =
        new ArrayList<>(method.equals(LoginMethod.PASSWORD) ? List.of("pwd") : List.of());
    if (policies.stream().anyMatch(Policy::requireSecondFactor)) {
      amr.add(Login.MFA);
    }
    return Sessions.Proof.of(account.id(), method, amr, clock.instant());
  }
}
