package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.base.api.Caller;
import dev.lintel.base.api.Policy;
import dev.lintel.base.api.Query;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.apis.ApiAccess;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.PathIds;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Directory;
import dev.lintel.protocol.claims.TokenClaims;
import dev.lintel.protocol.claims.TokenSubject;
import dev.lintel.protocol.claims.TokenSubjects;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Shows the claims that a person or a machine would get, and signs nothing. */
@RestController
final class TokenPreviewApi {
  /**
   * The claims.
   *
   * @param conditions what the sign-in would also have to meet
   * @param leftOut for each of the client's own claims that has no value, the reason
   */
  record Preview(
      Map<String, Object> accessToken,
      @Nullable Map<String, Object> idToken,
      @Nullable Map<String, Object> userInfo,
      List<String> conditions,
      Map<String, String> leftOut) {}

  record Request(
      Optional<String> userId,
      Optional<String> tenant,
      Optional<String> profile,
      Set<String> scopes) {
    static Request read(Fields fields) {
      return new Request(
          fields.optional("user_id", Formats.NAME),
          fields.optional("tenant", Formats.KEY),
          fields.optional("profile", Formats.KEY),
          Formats.words(fields.optional("scope", Scopes::checked).orElse(null)));
    }
  }

  private final Clients clients;
  private final Directory directory;
  private final TenantContexts tenantContexts;
  private final Grants grants;
  private final GrantValidity validity;
  private final TokenClaims tokenClaims;
  private final TokenIssuer tokenIssuer;
  private final Audit audit;
  private final MachineGrantHandler machines;
  private final ApiAccess apis;
  private final TokenSubjects subjects;

  TokenPreviewApi(
      Clients clients,
      Directory directory,
      TenantContexts tenantContexts,
      Grants grants,
      GrantValidity validity,
      TokenClaims tokenClaims,
      TokenIssuer tokenIssuer,
      Audit audit,
      MachineGrantHandler machines,
      ApiAccess apis,
      TokenSubjects subjects) {
    this.apis = apis;
    this.clients = clients;
    this.directory = directory;
    this.tenantContexts = tenantContexts;
    this.grants = grants;
    this.validity = validity;
    this.tokenClaims = tokenClaims;
    this.tokenIssuer = tokenIssuer;
    this.audit = audit;
    this.machines = machines;
    this.subjects = subjects;
  }

  @GetMapping(Routes.API + "/clients/{id}/token-preview")
  @Allowed(Who.PLATFORM_STAFF)
  Preview preview(@PathVariable String id, Query<Request> query, Caller caller) {
    Request request = query.read();
    Client client =
        apis.towards(
            clients.find(PathIds.clientId(id)).orElseThrow(() -> Problem.notFound("active client")),
            List.of(),
            request.scopes());
    if (request.userId().isPresent()) {
      return ofPerson(client, request, caller);
    } else if (!client.may(Client.CLIENT_CREDENTIALS)) {
      throw Problem.invalid("user_id is missing, and the client gets no machine tokens.");
    }
    Set<String> scopes = MachineGrantHandler.scopes(client, request.scopes());
    TokenSubject subject = subjects.ofMachine(client, machines.tenant(client), scopes);
    return new Preview(
        tokenIssuer.unsignedAccessToken(
            subject, scopes, Map.of("jti", clients.newTokenId(client.clientId()))),
        null,
        null,
        List.of(),
        tokenClaims.leftOut(subject));
  }

  private Preview ofPerson(Client client, Request request, Caller caller) {
    if (!client.may(Client.AUTHORIZATION_CODE)) {
      throw Problem.notFound("active app that people sign in to");
    }
    Account account = directory.named(request.userId().orElseThrow());
    Set<String> scopes =
        new LinkedHashSet<>(RequestedScopes.within(client.scopes(), request.scopes()));
    TenantContext tenantContext =
        tenantContexts.of(account, request.tenant().orElse(client.tenant()), request.profile());
    GrantState grantState =
        grants
            .preview(client.clientId(), account.id(), tenantContext, List.copyOf(scopes))
            .filter(found -> validity.isInContext(client, found))
            .orElseThrow(TenantContexts::noAccess);

    TokenSubject subject = subjects.ofPerson(client, grantState, scopes).forStaff();
    audit.recordAlone(
        Event.of("token.previewed", caller.actor(), "user", account.id())
            .with("client_id", client.clientId())
            .with("scopes", scopes));

    boolean openId = scopes.contains(Scopes.OPENID);
    return new Preview(
        tokenIssuer.unsignedAccessToken(subject, scopes, TokenClaims.ids(grantState.grant())),
        openId ? tokenIssuer.unsignedIdToken(subject) : null,
        openId ? tokenClaims.userInfo(subject) : null,
        conditions(client, grantState),
        tokenClaims.leftOut(subject));
  }

  private List<String> conditions(Client client, GrantState grantState) {
    List<String> conditions = new ArrayList<>();
    for (Policy policy :
        List.of(
            client.policy(), validity.tenant(grantState).map(Tenant::policy).orElse(Policy.OPEN))) {
      if (!policy.loginMethods().isEmpty()) {
        conditions.add("Sign in by " + String.join(" or ", policy.loginMethods()) + ".");
      }
      if (policy.requireSecondFactor()) {
        conditions.add("Show a second factor.");
      }
    }
    if (client.requireActivation() && grantState.cycle() == null) {
      conditions.add("Redeem an access code.");
    }
    if (client.requireConsent()) {
      conditions.add("Have allowed the app.");
    }
    return conditions.stream().distinct().toList();
  }
}
