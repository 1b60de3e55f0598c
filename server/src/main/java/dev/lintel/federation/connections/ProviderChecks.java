package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Problem;
import java.util.List;
import java.util.Optional;
import org.springframework.stereotype.Service;

/** Asks a provider whether an entry fits it, before the entry is saved and outside of any lock. */
@Service
public final class ProviderChecks {
  /**
   * Tries the entries of one kind, and throws {@link UpstreamFailure} if no sign-in could work. It
   * is a bean beside the {@link ProviderKind}, because {@code apply} runs without an issuer.
   */
  public interface Check {
    List<String> warnings(Provider provider);
  }

  private final Providers providers;
  private final List<Check> checks;

  ProviderChecks(Providers providers, List<Check> checks) {
    this.providers = providers;
    this.checks = checks;
  }

  /**
   * Returns warnings, and refuses a new issuer that the provider contradicts. An entry that keeps
   * its issuer is never refused, so that one can be mended whatever the provider does.
   */
  public List<String> warnings(ProviderEntry entry) {
    Provider provider = entry.provider();
    Optional<Providers.Listed> stored = providers.load(provider.key());
    String status =
        requireNonNullElse(entry.status(), stored.map(Providers.Listed::status).orElse("active"));
    if (status.equals("disabled") || provider.hasDefaultIssuer()) {
      return List.of();
    }
    try {
      return checks.stream().flatMap(check -> check.warnings(provider).stream()).toList();
    } catch (UpstreamFailure failure) {
      if (failure.isOutage()) {
        return List.of("The provider could not be checked. " + failure.getMessage() + ".");
      } else if (stored
          .filter(old -> old.provider().settings().url().equals(provider.settings().url()))
          .isEmpty()) {
        throw Problem.invalid(
            "issuer does not fit the provider. "
                + failure.getMessage()
                + ". If the provider is not set up yet, save the entry as disabled.");
      }
      return List.of("No one can sign in through the provider. " + failure.getMessage() + ".");
    }
  }
}
