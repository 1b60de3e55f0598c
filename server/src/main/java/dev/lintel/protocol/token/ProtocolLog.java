package dev.lintel.protocol.token;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.lintel.authn.sessions.Grant;
import dev.lintel.authn.sessions.GrantState;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.AuditBuffer;
import dev.lintel.base.recording.Event;
import dev.lintel.base.recording.Refusals;
import dev.lintel.base.telemetry.Secrets;
import dev.lintel.base.web.Parameters;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.protocol.clientproofs.Dpop;
import dev.lintel.trail.statistics.DailyCounts;
import dev.lintel.trail.webhooks.Subscriptions;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * What the protocol's endpoints put on record: tokens that went out, and requests that were
 * refused.
 */
@Component
public final class ProtocolLog {
  /** These errors say nothing about the credentials that were sent. */
  private static final Set<String> UNREMARKABLE =
      Set.of(
          "temporarily_unavailable",
          "server_error",
          "rate_limited",
          "authorization_pending",
          "slow_down",
          Dpop.USE_NONCE);

  private static final int MOST_DROPPED = 10;

  private record Dropped(String clientId, List<String> scopes, long hour) {}

  private final Set<Dropped> noted =
      Collections.newSetFromMap(
          Caffeine.newBuilder().maximumSize(1000).<Dropped, Boolean>build().asMap());
  private final AuditBuffer buffer;
  private final Refusals refusals;
  private final Subscriptions subscriptions;
  private final DailyCounts counting;
  private final Clients clients;
  private final MeterRegistry metrics;
  private final Map<String, Counter> issued = new ConcurrentHashMap<>();
  private final Clock clock;

  ProtocolLog(
      AuditBuffer buffer,
      Refusals refusals,
      Subscriptions subscriptions,
      DailyCounts counting,
      Clients clients,
      MeterRegistry metrics,
      Clock clock) {
    this.buffer = buffer;
    this.refusals = refusals;
    this.subscriptions = subscriptions;
    this.counting = counting;
    this.clients = clients;
    this.metrics = metrics;
    this.clock = clock;
  }

  /** A machine's token is only counted, unless someone has subscribed. */
  public void issued(IssuedTokens.Issuance issuance, String grantType) {
    String clientId = issuance.client().clientId();
    issued
        .computeIfAbsent(
            grantType, type -> metrics.counter("lintel.tokens.issued", "grant_type", type))
        .increment();
    counting.tokenIssued(issuance.tenantId(), clientId);
    GrantState grantState = issuance.grantState();
    if (grantState != null || subscriptions.wantTokens(issuance.tenantId())) {
      buffer.record(
          (grantState == null
                  ? Event.of("token.issued", Actor.client(clientId), "client", clientId)
                  : toPerson(grantState))
              .in(issuance.tenantId())
              .with("client_id", clientId)
              .with("grant_type", grantType)
              .with("token_id", issuance.tokenId())
              .with("scopes", issuance.token().getScopes())
              .with("expires_at", issuance.token().getExpiresAt()));
    }
  }

  void introspectionFailed(Client caller, String kind, @Nullable String tokenId) {
    refusals.record(
        Event.of(
                "token.introspection_failed",
                Actor.client(caller.clientId()),
                "client",
                caller.clientId())
            .with("kind", kind)
            .with("token_id", tokenId));
  }

  /** Only for a client that exists. Anyone may have sent it, so it has no actor. */
  public void refused(
      @Nullable String clientId, String endpoint, Problem problem, @Nullable String redirectUri) {
    if (clientId != null
        && !UNREMARKABLE.contains(problem.code())
        && clients.find(clientId).isPresent()) {
      refusals.record(
          Event.of("request.refused", Actor.ANONYMOUS, "client", clientId)
              .with("endpoint", endpoint)
              .with("error", problem.code())
              .with("description", problem.detail())
              .with(
                  "redirect_uri",
                  redirectUri == null
                      ? null
                      : Secrets.removeFrom(
                          redirectUri
                              .substring(0, Math.min(redirectUri.length(), 500))
                              .replaceAll("[^ -~]", "?"))));
    }
  }

  /** An app asks for the same at every sign-in, so each node records it once an hour. */
  public void scopesDropped(Client client, List<String> scopes) {
    List<String> shown =
        scopes.stream().sorted().limit(MOST_DROPPED).map(Parameters::excerpt).toList();
    if (noted.add(new Dropped(client.clientId(), shown, clock.millis() / 3_600_000))) {
      refusals.record(
          Event.of("request.scope_dropped", Actor.ANONYMOUS, "client", client.clientId())
              .with("scopes", shown));
    }
  }

  private static Event toPerson(GrantState grantState) {
    Grant grant = grantState.grant();
    return Event.of("token.issued", Actor.user(grant.login().userId()), "grant", grant.id())
        .impersonatedBy(grant.impersonator())
        .with("user_id", grant.login().userId())
        .with("profile", grantState.tenantContext().profile());
  }
}
