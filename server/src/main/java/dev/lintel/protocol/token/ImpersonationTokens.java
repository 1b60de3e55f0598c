package dev.lintel.protocol.token;

import dev.lintel.authn.sessions.GrantState;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Impersonations;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Lifetimes;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Directory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.springframework.stereotype.Service;

/**
 * Lets platform staff see an app as one person does, by an access token that says who is really
 * acting.
 */
@Service
final class ImpersonationTokens {
  private static final Duration LONGEST = Duration.ofMinutes(30);

  record Request(
      String userId,
      String clientId,
      String reason,
      Optional<String> tenant,
      Optional<String> profile,
      Set<String> scopes,
      Duration duration) {
    static Request read(Fields fields) {
      return new Request(
          fields.required("user_id", Formats.NAME),
          fields.required("client_id", Formats.NAME),
          fields.required("reason", Formats.REASON),
          fields.optional("tenant", Formats.KEY),
          fields.optional("profile", Formats.KEY),
          Formats.words(String.join(" ", fields.list("scope", Scopes::checked))),
          fields.optional("duration", Durations.between("1s", "30m")).orElse(LONGEST));
    }
  }

  record Started(UUID id, String accessToken, String tokenType, long expiresIn, String scope) {
    @Override
    public String toString() {
      return "Started";
    }
  }

  private final Impersonations impersonations;
  private final Directory directory;
  private final TenantContexts tenantContexts;
  private final Clients clients;
  private final Lifetimes lifetimes;
  private final Grants grants;
  private final GrantValidity validity;
  private final TokenIssuer tokenIssuer;
  private final Database database;
  private final Clock clock;
  private final ProtocolLog log;

  ImpersonationTokens(
      Impersonations impersonations,
      Directory directory,
      TenantContexts tenantContexts,
      Clients clients,
      Lifetimes lifetimes,
      Grants grants,
      GrantValidity validity,
      TokenIssuer tokenIssuer,
      Database database,
      Clock clock,
      ProtocolLog log) {
    this.log = log;
    this.impersonations = impersonations;
    this.directory = directory;
    this.tenantContexts = tenantContexts;
    this.clients = clients;
    this.lifetimes = lifetimes;
    this.grants = grants;
    this.validity = validity;
    this.tokenIssuer = tokenIssuer;
    this.database = database;
    this.clock = clock;
  }

  Started start(Request request, Actor staff) {
    Account account = directory.named(request.userId());
    if (account.person().platformRole() != null) {
      throw Problem.forbidden("Platform staff cannot be impersonated.");
    }
    Client client =
        clients
            .find(request.clientId())
            .filter(found -> found.may(Client.AUTHORIZATION_CODE))
            .orElseThrow(
                () -> Problem.invalid("client_id must name an app that people sign in to."));
    Set<String> available = client.scopes();
    available.removeAll(Scopes.OWN_API);
    available.remove(Scopes.OFFLINE_ACCESS);
    available.remove(Scopes.INSURANCE);
    Set<String> scopes = RequestedScopes.within(available, request.scopes());
    TenantContext tenantContext =
        tenantContexts.of(account, request.tenant().orElse(client.tenant()), request.profile());
    Duration lifetime = Collections.min(List.of(request.duration(), lifetimes.accessToken(client)));
    Instant end = clock.instant().truncatedTo(ChronoUnit.SECONDS).plus(lifetime);

    return database.transaction(
        () -> {
          UUID id =
              impersonations.start(
                  staff,
                  request.reason(),
                  account.id(),
                  client.clientId(),
                  tenantContext,
                  List.copyOf(scopes),
                  end);
          GrantState grantState =
              grants
                  .find(id)
                  .filter(found -> validity.isStillValid(client, found))
                  .orElseThrow(TenantContexts::noAccess);
          IssuedTokens.Issuance issuance = tokenIssuer.accessToken(client, grantState, scopes, end);
          database.afterCommit(() -> log.issued(issuance, LoginMethod.IMPERSONATION.value()));
          return new Started(
              id,
              issuance.token().getTokenValue(),
              "Bearer",
              lifetime.toSeconds(),
              String.join(" ", scopes));
        });
  }
}
