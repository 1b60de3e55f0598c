package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Scopes;
import dev.lintel.directory.members.Membership;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.tenants.TenantContext;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What the steps know of someone at the gate. They fill in the last two parts as they pass.
 *
 * @param lastContext the choice to reuse where the app names none: the last page's, or the
 *     session's
 * @param callback null where no page can be shown
 * @param opensApp whether the result must leave the browser for an installed app
 */
public record SignInAttempt(
    Client client,
    AuthorizationParameters parameters,
    Map<String, String> answers,
    Optional<Login> login,
    TenantContext lastContext,
    @Nullable Callback callback,
    boolean opensApp,
    @Nullable Membership membership,
    @Nullable Profile profile) {

  /** For the steps after the first, which lets no one pass without a login. */
  public UUID userId() {
    return login.orElseThrow().userId();
  }

  public Confinement confinement() {
    return login.orElseThrow().confinement();
  }

  /** Whether the person has signed in for this very request. */
  boolean isProved() {
    return CredentialsStep.PROVED.equals(answer(CredentialsStep.NAME));
  }

  @Nullable String answer(String step) {
    return answers.get(step);
  }

  /** Someone who asked for the pickers, or has just seen one, gets no earlier choice. */
  boolean reusesLastContext() {
    return !parameters.has(Prompt.SELECT_ACCOUNT) && answer(TenantStep.NAME) == null;
  }

  /** The one that the client is pinned to, or else the one that was asked for. */
  public @Nullable String namedTenant() {
    return client.tenant() == null ? parameters.tenant() : client.tenant();
  }

  Optional<Callback.Device> device() {
    return Optional.ofNullable(callback).map(Callback::device);
  }

  /** An answer counts only for the tenant and profile that its page showed. */
  boolean hasAllowed(String step) {
    return "allow".equals(answer(step)) && tenantContext().equals(lastContext);
  }

  public boolean isForAccount() {
    return client.clientId().equals(Client.ACCOUNT_PAGES);
  }

  public boolean isForConsole() {
    return isForAccount() && parameters.scopes().contains(Scopes.ADMIN);
  }

  /** Whether it is for an account page that no confined session may open. */
  boolean isForWholeAccount() {
    return isForAccount() && parameters.scopes().contains(Scopes.ACCOUNT);
  }

  /** Whether the client, and once it is known the tenant, would let this sign-in enter. */
  boolean admits(SignInStrength signIn) {
    return client.policy().isMetBy(signIn)
        && (membership == null || membership.tenant().admits(signIn));
  }

  SignInAttempt inContext(Membership where, @Nullable Profile as) {
    return new SignInAttempt(
        client, parameters, answers, login, lastContext, callback, opensApp, where, as);
  }

  public TenantContext tenantContext() {
    return membership == null
        ? TenantContext.NONE
        : new TenantContext(membership.tenant().id(), profile == null ? null : profile.key());
  }
}
