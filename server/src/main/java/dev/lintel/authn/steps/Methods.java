package dev.lintel.authn.steps;

import dev.lintel.authn.sessions.Login;
import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.SignInStrength;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.federation.connections.Provider;
import dev.lintel.federation.connections.Providers;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The ways to sign in that this installation has. */
@Component
public final class Methods {
  /**
   * Its answer is the slug of a tenant whose providers get their buttons on the way to one of
   * Lintel's own pages.
   */
  public static final String TENANT_HINT = "tenant hint";

  private final List<SignInMethod> available;
  private final Accounts accounts;
  private final Providers providers;
  private final Tenants tenants;

  Methods(List<SignInMethod> methods, Accounts accounts, Providers providers, Tenants tenants) {
    this.providers = providers;
    this.available = methods.stream().filter(SignInMethod::isAvailable).toList();
    this.accounts = accounts;
    this.tenants = tenants;
  }

  /** Lintel's own, whatever any policy says. */
  public List<SignInMethod> available() {
    return available;
  }

  /** Those of Lintel's own that the account can sign in with, whatever any policy says. */
  public List<SignInMethod> of(UUID userId) {
    Account account = accounts.find(userId).orElseThrow();
    return available.stream().filter(method -> method.isSetUpFor(account)).toList();
  }

  /** Those of Lintel's own that the client and the tenant allow. */
  public List<SignInMethod> own(SignInAttempt attempt) {
    Optional<Tenant> tenant = tenant(attempt);
    return available.stream()
        .filter(
            method ->
                isAllowed(
                    new SignInStrength(method.name(), true, Confinement.NONE), attempt, tenant))
        .toList();
  }

  /**
   * Whether the sign-in's method still exists and is allowed here, perhaps with a second factor.
   */
  boolean isAllowed(Login login, SignInAttempt attempt) {
    return attempt.admits(login.strength().withSecondFactor())
        && (login.method().isOwn()
            || providers
                .find(login.method().value())
                .filter(provider -> serves(provider, attempt))
                .isPresent());
  }

  /** The providers that client and tenant allow, and that have a button. */
  public List<Provider> providers(SignInAttempt attempt) {
    Optional<Tenant> tenant = tenant(attempt);
    return usable(attempt).filter(provider -> isListed(provider, attempt, tenant)).toList();
  }

  public Stream<Provider> usable(SignInAttempt attempt) {
    Optional<Tenant> tenant = tenant(attempt);
    return providers.active().stream()
        .filter(
            provider ->
                serves(provider, attempt)
                    && isAllowed(
                        new SignInStrength(provider.loginMethod(), true, provider.confinement()),
                        attempt,
                        tenant));
  }

  /** Those that could prove the account itself. A confined one cannot. */
  public Stream<Provider> forAccount(SignInAttempt attempt) {
    return providers.active().stream()
        .filter(provider -> serves(provider, attempt) && !provider.confinement().isConfined());
  }

  private static boolean serves(Provider provider, SignInAttempt attempt) {
    return attempt.isForConsole()
        ? provider.servesConsole()
        : provider.serves(attempt.client())
            && !(attempt.isForWholeAccount() && provider.confinement().isConfined());
  }

  private static boolean isAllowed(
      SignInStrength signIn, SignInAttempt attempt, Optional<Tenant> tenant) {
    return attempt.client().policy().isMetBy(signIn)
        && tenant.map(known -> known.admits(signIn)).orElse(true);
  }

  /**
   * A provider always has a button if the app names it, the session came through it, or the
   * tenant's policy lists it. Otherwise a confined one has none until its tenant is known.
   */
  private static boolean isListed(
      Provider provider, SignInAttempt attempt, Optional<Tenant> tenant) {
    String key = provider.key();
    if (key.equals(attempt.parameters().provider())
        || attempt
            .login()
            .filter(login -> login.method().equals(provider.loginMethod()))
            .isPresent()
        || tenant.filter(known -> known.policy().names(key)).isPresent()) {
      return true;
    }
    return provider.showButton()
        && (!attempt.isForAccount() || provider.clients().isEmpty())
        && provider.serves(tenant.map(Tenant::slug).orElse(attempt.answer(TENANT_HINT)));
  }

  /** The one that was chosen, or else the one that the app names. */
  private Optional<Tenant> tenant(SignInAttempt attempt) {
    return attempt.membership() != null
        ? Optional.of(attempt.membership().tenant())
        : Optional.ofNullable(attempt.namedTenant()).flatMap(tenants::findActive);
  }
}
