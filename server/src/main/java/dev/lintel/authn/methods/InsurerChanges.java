package dev.lintel.authn.methods;

import static java.util.Objects.requireNonNull;

import dev.lintel.authn.flow.Flow;
import dev.lintel.authn.flow.FlowLinks;
import dev.lintel.authn.flow.ProviderRedirects;
import dev.lintel.authn.flow.SessionOpener;
import dev.lintel.authn.flow.SignInHooks;
import dev.lintel.authn.sessions.SessionCookie;
import dev.lintel.authn.sessions.Sessions;
import dev.lintel.authn.steps.Methods;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.Formats;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Identities;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import dev.lintel.federation.broker.AccountMatching;
import dev.lintel.federation.connections.Assertion;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.UpstreamFailure;
import dev.lintel.federation.connections.UpstreamRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Clock;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Leads someone who has changed insurer to their account. They have a new issuer and subject, and
 * the same insurance number.
 *
 * <p>Any insurer can name any number, so the number stands in only for a former insurer's word. It
 * never gets round a way in that the person has set up.
 */
@Component
final class InsurerChanges {
  private final AccountMatching accountMatching;
  private final ProviderSignIn providerSignIn;
  private final SessionOpener sessionOpener;
  private final SessionCookie cookie;
  private final Accounts accounts;
  private final Identities identities;
  private final Methods methods;
  private final FlowLinks links;
  private final Limits limits;
  private final Database database;
  private final Audit audit;
  private final Clock clock;
  private final SignInHooks hooks;

  InsurerChanges(
      AccountMatching accountMatching,
      ProviderSignIn providerSignIn,
      SessionOpener sessionOpener,
      SessionCookie cookie,
      Accounts accounts,
      Identities identities,
      Methods methods,
      FlowLinks links,
      Limits limits,
      Database database,
      Audit audit,
      Clock clock,
      SignInHooks hooks) {
    this.accountMatching = accountMatching;
    this.providerSignIn = providerSignIn;
    this.sessionOpener = sessionOpener;
    this.cookie = cookie;
    this.accounts = accounts;
    this.identities = identities;
    this.methods = methods;
    this.links = links;
    this.limits = limits;
    this.database = database;
    this.audit = audit;
    this.clock = clock;
    this.hooks = hooks;
  }

  /** Not while someone confirms a session, for which only a linked identity will do. */
  boolean applies(Flow flow, Assertion assertion) {
    return flow.confirming().isEmpty()
        && assertion.mapping().insurance().isPresent()
        && account(assertion).isPresent();
  }

  /** Returns where to go next: to the page that asks, unless the person has chosen already. */
  String begin(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      Assertion assertion,
      UpstreamRequest upstreamRequest) {
    InsurerChange change = InsurerChange.of(assertion, upstreamRequest, clock.instant());
    UUID userId = account(assertion).orElseThrow(InsurerChanges::over);
    Provider provider = assertion.mapping().provider();
    if (userId.toString().equals(flow.answers().get(ProviderRedirects.CHOSEN_ACCOUNT))) {
      return links.url(request, response, existing(request, response, flow, change, provider));
    }
    sessionOpener.recordFailure(flow, userId, provider.loginMethod(), "insurer_changed", null);
    return links.url(InsurerChangeController.ROUTE, request, response, change.addedTo(flow));
  }

  /** The account that is on offer. Empty once the identity is linked, or the page has been used. */
  Optional<UUID> offered(InsurerChange change, Provider provider) {
    Optional<UUID> userId =
        limits.wasUsed(change.once()) ? Optional.empty() : account(change.assertion(provider));
    if (userId.isPresent() && clock.instant().isAfter(change.until())) {
      throw over();
    }
    return userId;
  }

  /**
   * Whether the number is enough: the account rests on this entry's insurers alone, and the given
   * names do not speak of a mix-up.
   */
  boolean opensByNumber(UUID userId, Assertion assertion) {
    Provider provider = assertion.mapping().provider();
    Person person = accounts.find(userId).orElseThrow().person();
    return requireNonNull(provider.federation()).matchesAfterInsurerChange()
        // With two such accounts, another insurer may have planted this one.
        && assertion
            .mapping()
            .insurance()
            .flatMap(number -> identities.holder(provider.key(), number))
            .isPresent()
        && person.platformRole() == null
        && methods.of(userId).isEmpty()
        && !accounts.factors(userId).any()
        && identities.of(userId).stream().allMatch(link -> link.provider().equals(provider.key()))
        && mayBeOnePerson(person.details().givenName(), assertion.mapping().details().givenName());
  }

  /** Opens the account if the number is enough, and otherwise asks for a sign-in to it. */
  Flow existing(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      InsurerChange change,
      Provider provider) {
    Assertion assertion = change.assertion(provider);
    return database.transaction(
        () -> {
          UUID userId = offered(change, provider).orElseThrow(InsurerChanges::over);
          if (!change.personWasAsked() || !opensByNumber(userId, assertion)) {
            return providerSignIn.withPendingLink(
                request,
                flow.without(ProviderRedirects.CHOSEN_ACCOUNT),
                userId,
                assertion,
                change.upstreamRequest(),
                assertion.mapping().insurance().orElseThrow());
          }
          accountMatching.link(userId, assertion);
          audit.record(
              Event.of("identity.matched", Actor.user(userId), "user", userId)
                  .with("provider", provider.key())
                  .with("issuer", assertion.identity().issuer()));
          return signIn(request, response, flow, change, provider);
        });
  }

  /** Signs in as the identity, which gets a new account unless it has just been linked. */
  Flow signIn(
      HttpServletRequest request,
      HttpServletResponse response,
      Flow flow,
      InsurerChange change,
      Provider provider) {
    Assertion assertion = change.assertion(provider);
    return hooks.registering(
        flow,
        provider.loginMethod(),
        () -> {
          if (!limits.isFirstUse(change.once(), change.until())) {
            throw over();
          } else if (!change.upstreamRequest().appToApp()) {
            return providerSignIn.signIn(
                request, response, flow, assertion, change.upstreamRequest());
          }
          Sessions.Opened session =
              providerSignIn.signInForApp(flow, assertion, change.upstreamRequest());
          database.afterCommit(() -> cookie.set(response, session));
          return SessionOpener.admitted(flow, session);
        });
  }

  private Optional<UUID> account(Assertion assertion) {
    return database.transaction(() -> accountMatching.withInsuranceNumber(assertion));
  }

  /** One insurer may know "Anna Maria", and another only "Anna". */
  private static boolean mayBeOnePerson(@Nullable String givenName, @Nullable String other) {
    return givenName == null
        || other == null
        || !Collections.disjoint(words(givenName), words(other));
  }

  private static Set<String> words(String name) {
    return Formats.words(Names.key(name).replace('-', ' '));
  }

  private static UpstreamFailure over() {
    return new UpstreamFailure("late", "The choice after a change of insurer came too late");
  }
}
