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
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Attributes;
import dev.lintel.directory.users.Directory;
import dev.lintel.protocol.claims.TokenClaims;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Shows the claims that a person would get, and signs nothing. */
@RestController
final class TokenPreviewApi {
  /** {@code conditions} are what the sign-in would also have to meet. */
  record Preview(
      Map<String, Object> accessToken,
      @Nullable Map<String, Object> idToken,
      @Nullable Map<String, Object> userInfo,
      List<String> conditions) {}

  record Request(
      String userId, Optional<String> tenant, Optional<String> profile, Set<String> scopes) {
    static Request read(Fields fields) {
      return new Request(
          fields.required("user_id", Formats.NAME),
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
  private final Attributes attributes;
  private final Audit audit;

  TokenPreviewApi(
      Clients clients,
      Directory directory,
      TenantContexts tenantContexts,
      Grants grants,
      GrantValidity validity,
      TokenClaims tokenClaims,
      TokenIssuer tokenIssuer,
      Attributes attributes,
      Audit audit) {
    this.clients = clients;
    this.directory = directory;
    this.tenantContexts = tenantContexts;
    this.grants = grants;
    this.validity = validity;
    this.tokenClaims = tokenClaims;
    this.tokenIssuer = tokenIssuer;
    this.attributes = attributes;
    this.audit = audit;
  }

  @GetMapping(Routes.API + "/clients/{id}/token-preview")
  @Allowed(Who.PLATFORM_STAFF)
  Preview preview(@PathVariable String id, Query<Request> query, Caller caller) {
    Request request = query.read();
    Client client =
        clients
            .find(id)
            .filter(found -> found.may(Client.AUTHORIZATION_CODE))
            .orElseThrow(() -> Problem.notFound("active app that people sign in to"));
    Account account = directory.named(request.userId());
    Set<String> scopes =
        new LinkedHashSet<>(RequestedScopes.within(client.scopes(), request.scopes()));
    TenantContext tenantContext =
        tenantContexts.of(account, request.tenant().orElse(client.tenant()), request.profile());
    GrantState grantState =
        grants
            .preview(client.clientId(), account.id(), tenantContext, List.copyOf(scopes))
            .filter(found -> validity.isInContext(client, found))
            .orElseThrow(TenantContexts::noAccess);

    Map<String, Object> subject = tokenClaims.ofPerson(grantState, scopes);
    // Health data is for the app that the person has allowed, not for staff.
    Set<String> shown =
        scopes.stream()
            .filter(scope -> !scope.equals(Scopes.INSURANCE))
            .collect(Collectors.toSet());
    Map<String, Object> userInfo = tokenClaims.userInfo(client, grantState.grant(), subject, shown);
    // Staff see a sensitive attribute masked, here as everywhere.
    attributes.shown(account.id()).forEach(userInfo::replace);
    audit.recordAlone(
        Event.of("token.previewed", caller.actor(), "user", account.id())
            .with("client_id", client.clientId())
            .with("scopes", scopes));
    TokenIssuer.Unsigned unsigned =
        tokenIssuer.unsigned(client, grantState.grant(), subject, scopes);
    boolean openId = scopes.contains(Scopes.OPENID);
    return new Preview(
        unsigned.accessToken(),
        openId ? unsigned.idToken() : null,
        openId ? userInfo : null,
        conditions(client, grantState));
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
