package dev.lintel.authn.sessions;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.BatchedReads;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Insert;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.federation.connections.Providers;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored grants. One that has ended is deleted, so nothing can bring it back. */
@Service
public final class Grants {
  /** Whether grant {@code g} outlives its session. A code that is still unspent does not. */
  static final String OFFLINE = "(g.generation > 0 and 'offline_access' = any(g.scopes))";

  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final Duration codeLifetime;
  private final BatchedReads<GrantStates.Question, Optional<GrantState>> grantStates;
  private final BatchedReads<GrantStates.Question, Optional<GrantState>> withPerson;

  Grants(
      Database database,
      Audit audit,
      Clock clock,
      Settings settings,
      Providers providers,
      AccessModels accessModels) {
    this.database = database;
    this.audit = audit;
    this.clock = clock;
    this.grantStates =
        new BatchedReads<>(new GrantStates(database, clock, providers, accessModels, false)::read);
    this.withPerson =
        new BatchedReads<>(new GrantStates(database, clock, providers, accessModels, true)::read);
    this.codeLifetime = settings.get(Setting.CODE_TTL);
  }

  /**
   * Starts a grant at its code. A code for the same request that is still unspent is replaced, as
   * after a double click; once one was redeemed, the result is empty.
   */
  public Optional<UUID> start(
      UUID requestId,
      String clientId,
      Login login,
      TenantContext tenantContext,
      List<String> scopes,
      List<String> claims,
      Grant.CodeParameters codeParameters) {
    UUID id = UUID.randomUUID();
    Insert row =
        withCode(id, requestId, clientId, login, tenantContext, scopes, codeParameters)
            .set("claims", claims);
    return database.transaction(
        () -> {
          if (!answer(requestId, row)) {
            return Optional.empty();
          }
          audit.record(created(id, clientId, login, tenantContext, scopes));
          return Optional.of(id);
        });
  }

  /**
   * For someone who has brought another token, or for whom a backend vouches. Must run in a
   * transaction.
   */
  public UUID startDelegated(
      UUID requestId,
      String clientId,
      Login login,
      TenantContext tenantContext,
      List<String> scopes,
      @Nullable AssertedSignIn vouched) {
    UUID id = UUID.randomUUID();
    Insert row =
        unspent(id, requestId, clientId, login, tenantContext, scopes)
            .set("claims", List.of())
            .set("delegated", true);
    (vouched == null ? row : row.json("vouched", vouched)).run();
    audit.record(created(id, clientId, login, tenantContext, scopes));
    return id;
  }

  /** How things would stand after a sign-in with a password. Nothing is kept. */
  public Optional<GrantState> preview(
      String clientId, UUID userId, TenantContext tenantContext, List<String> scopes) {
    UUID id = UUID.randomUUID();
    Login login =
        new Login(
            id,
            userId,
            clock.instant(),
            LoginMethod.PASSWORD,
            List.of("pwd"),
            false,
            Confinement.NONE);
    return database.rehearse(
        () -> {
          // With offline access it needs no session.
          row(
                  id,
                  id,
                  clientId,
                  login,
                  tenantContext,
                  Stream.concat(scopes.stream(), Stream.of(Scopes.OFFLINE_ACCESS)).toList(),
                  clock.instant().plus(codeLifetime))
              .set("claims", List.of())
              .set("generation", 1)
              .run();
          return find(id);
        });
  }

  /** Whether the app has already redeemed a code for this authorization request. */
  public boolean isRedeemed(UUID requestId) {
    return database.exists("select from grants where request_id = ? and generation > 0", requestId);
  }

  /** The grant, if it is live, in the tenant context that it has now. One read. */
  public Optional<GrantState> find(UUID id) {
    return grantStates.ask(new GrantStates.Question(id, true, null, null, null, null));
  }

  /** The same, with the person in the same read if any parts are given. */
  public Optional<GrantState> find(UUID id, Optional<PersonState.Parts> parts) {
    return parts.isEmpty()
        ? find(id)
        : withPerson.ask(new GrantStates.Question(id, true, null, null, null, parts.get()));
  }

  /** The person that was read with the grant, or else a new read. */
  public PersonState person(GrantState grantState, PersonState.Parts parts) {
    return grantState.person() != null
        ? grantState.person()
        : PersonState.load(
            database,
            grantState.grant().login().userId(),
            grantState.tenantContext().tenantId(),
            parts);
  }

  /**
   * The grant, if it is live, in the tenant context that an access token names or a refresh asks
   * for. One read. Empty too if the token with the given id was revoked.
   */
  public Optional<GrantState> find(UUID id, TenantContext tenantContext, @Nullable String tokenId) {
    return grantStates.ask(
        new GrantStates.Question(
            id, false, tenantContext.tenantId(), tenantContext.profile(), tokenId, null));
  }

  /**
   * Spends the code or the current refresh token, and stores the grant's claims. Of several who try
   * at once, one succeeds.
   */
  public boolean advance(Grant grant, TenantContext tenantContext, Instant end) {
    Instant now = clock.instant();
    return database.update(
            """
            update grants set generation = generation + 1, rotated_at = ?, ends_at = ?,
              expires_at = case when expires_at < ? then ? else expires_at end,
              tenant_id = ?, profile_key = ?, claims = ?, nonce = null
            where id = ? and generation = ?
            """,
            now,
            end,
            end,
            rowExpiry(end),
            tenantContext.tenantId(),
            tenantContext.profile(),
            grant.claims(),
            grant.id(),
            grant.generation())
        == 1;
  }

  /** Like {@link #advance}, and the next refresh token is good only with what was shown. */
  public boolean advance(Grant grant, TenantContext tenantContext, Instant end, Binding shown) {
    if (shown.isNone() || shown.equals(grant.codeParameters().binding())) {
      return advance(grant, tenantContext, end);
    }
    return database.transaction(
        () ->
            advance(grant, tenantContext, end)
                && database.update(
                        "update grants set bound_from = case when binding is null then generation else bound_from end, binding = ?::jsonb where id = ?",
                        Json.write(shown),
                        grant.id())
                    == 1);
  }

  /**
   * Like {@link #advance}, but the refresh token stays the current one. Several may succeed at
   * once, so one that does not switch leaves the tenant context alone.
   */
  public boolean prolong(Grant grant, boolean switches, Instant end) {
    TenantContext tenantContext = grant.tenantContext();
    return database.update(
            """
            update grants set ends_at = ?, expires_at = case when expires_at < ? then ? else expires_at end,
              tenant_id = case when ? then ?::uuid else tenant_id end,
              profile_key = case when ? then ?::text else profile_key end,
              claims = case when ? then ?::text[] else claims end
            where id = ? and generation = ?
            """,
            end,
            end,
            rowExpiry(end),
            switches,
            tenantContext.tenantId(),
            switches,
            tenantContext.profile(),
            switches,
            grant.claims(),
            grant.id(),
            grant.generation())
        == 1;
  }

  /** The unspent grant that answered a request. */
  public Optional<GrantState> answering(UUID requestId) {
    return database
        .find("select id from grants where request_id = ?", row -> row.id("id"), requestId)
        .flatMap(this::find)
        .filter(found -> found.grant().generation() == 0);
  }

  /** For a device, which takes longer to come for it than a browser does. */
  public void keepUnspent(UUID id, Instant end) {
    database.update(
        "update grants set ends_at = ?, expires_at = ? where id = ? and generation = 0",
        end,
        end,
        id);
  }

  /** Ends the client's grant, if there is such a one, and with it all of its tokens. */
  public void revoke(UUID id, String clientId, String reason) {
    database.inTransaction(
        () ->
            database
                .find(
                    "delete from grants where id = ? and client_id = ? returning user_id, tenant_id",
                    row ->
                        Event.of("token.revoked", Actor.client(clientId), "grant", id)
                            .in(row.optionalId("tenant_id"))
                            .with("user_id", row.id("user_id"))
                            .with("reason", reason),
                    id,
                    clientId)
                .ifPresent(audit::record));
  }

  /** What every new grant has. */
  Insert row(
      UUID id,
      UUID requestId,
      String clientId,
      Login login,
      TenantContext tenantContext,
      List<String> scopes,
      Instant end) {
    Instant now = clock.instant();
    return database
        .insert("grants")
        .set("id", id)
        .set("request_id", requestId)
        .set("client_id", clientId)
        .set("user_id", login.userId())
        .set("session_id", login.sessionId())
        .set("tenant_id", tenantContext.tenantId())
        .set("profile_key", tenantContext.profile())
        .set("scopes", scopes)
        .set("auth_time", login.time())
        .set("login_method", login.method().value())
        .set("amr", login.amr())
        .set("gesundheitsid", login.gesundheitsId())
        .set("rotated_at", now)
        .set("created_at", now)
        .set("ends_at", end)
        .set("expires_at", end)
        .from(Origin.current());
  }

  Insert withCode(
      UUID id,
      UUID requestId,
      String clientId,
      Login login,
      TenantContext tenantContext,
      List<String> scopes,
      Grant.CodeParameters codeParameters) {
    Insert row =
        unspent(id, requestId, clientId, login, tenantContext, scopes)
            .set("redirect_uri", codeParameters.redirectUri())
            .set("code_challenge", codeParameters.challenge())
            .set("nonce", codeParameters.nonce())
            .set("resources", codeParameters.resources());
    return codeParameters.binding().isNone() ? row : row.json("binding", codeParameters.binding());
  }

  boolean answer(UUID requestId, Insert row) {
    database.update("delete from grants where request_id = ? and generation = 0", requestId);
    return row.unlessTaken("request_id").run();
  }

  /** Later than the grant's end, so that most refreshes leave the indexed column alone. */
  private Instant rowExpiry(Instant end) {
    return end.plus(Duration.between(clock.instant(), end).dividedBy(7));
  }

  private Insert unspent(
      UUID id,
      UUID requestId,
      String clientId,
      Login login,
      TenantContext tenantContext,
      List<String> scopes) {
    return row(
            id,
            requestId,
            clientId,
            login,
            tenantContext,
            scopes,
            clock.instant().plus(codeLifetime))
        .set("generation", 0);
  }

  private static Event created(
      UUID id, String clientId, Login login, TenantContext tenantContext, List<String> scopes) {
    return Event.of("grant.created", Actor.user(login.userId()), "grant", id)
        .in(tenantContext.tenantId())
        .with("client_id", clientId)
        .with("user_id", login.userId())
        .with("session_id", login.sessionId())
        .with("login_method", login.method().value())
        .with("profile", tenantContext.profile())
        .with("scopes", scopes);
  }
}
