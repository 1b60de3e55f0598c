package dev.lintel.authn.flow;

import dev.lintel.authn.sessions.AssertedSignIn;
import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.sessions.Login;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.Gate;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.federation.broker.AccountMatching;
import dev.lintel.federation.connections.Assertion;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * A sign-in without a browser, by a provider's ID token or a backend's word. It passes the same
 * gate, and can show no page.
 */
@Service
public final class NativeSignIn {
  private final AccountMatching accountMatching;
  private final SessionOpener sessionOpener;
  private final Gate gate;
  private final Grants grants;
  private final Clock clock;
  private final SessionCookie cookie;

  NativeSignIn(
      AccountMatching accountMatching,
      SessionOpener sessionOpener,
      Gate gate,
      Grants grants,
      Clock clock,
      SessionCookie cookie) {
    this.accountMatching = accountMatching;
    this.sessionOpener = sessionOpener;
    this.gate = gate;
    this.grants = grants;
    this.clock = clock;
    this.cookie = cookie;
  }

  /** Returns the grant's id. Must run in a transaction, which a refusal undoes. */
  public UUID enter(
      Client client,
      Assertion assertion,
      List<String> scopes,
      @Nullable String tenant,
      @Nullable String profile) {
    AccountMatching.Match match = accountMatching.of(assertion, null);
    if (match.needsLinking()) {
      throw needsPage();
    }
    Sessions.Proof proof =
        Sessions.Proof.of(
            match.userId(),
            assertion.mapping().provider().loginMethod(),
            assertion.amr(),
            clock.instant());
    return enter(client, proof, scopes, tenant, profile, null).orElseThrow(NativeSignIn::needsPage);
  }

  /**
   * The same for someone whom another has authenticated. Empty if the gate does not let them pass.
   */
  public Optional<UUID> enter(
      Client client,
      Sessions.Proof proof,
      List<String> scopes,
      @Nullable String tenant,
      @Nullable String profile,
      @Nullable AssertedSignIn vouched) {
    UUID requestId = UUID.randomUUID();
    Login login =
        cookie
            .session(sessionOpener.open(client.clientId(), tenant, proof, null, requestId))
            .orElseThrow()
            .login();
    return gate.withoutPages(client, login, scopes, TenantContext.NONE, tenant, profile)
        .map(
            tenantContext ->
                grants.startDelegated(
                    requestId, client.clientId(), login, tenantContext, scopes, vouched));
  }

  private static Problem needsPage() {
    return new Problem(
        400,
        "invalid_grant",
        "The person must be shown a page first, or may not use this app. Sign them in with a browser.");
  }
}
