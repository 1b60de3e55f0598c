package dev.lintel.federation.connections;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Secret;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A provider as an operator describes it.
 *
 * @param secret null to keep the one that it has
 * @param status null to leave it as it is
 */
public record ProviderEntry(Provider provider, @Nullable Secret secret, @Nullable String status) {
  public static ProviderEntry read(Fields fields) {
    Provider provider = Provider.read(fields);
    Federation federation = provider.federation();
    Optional<String> secret =
        federation != null
            ? XAuthorization.read(fields, federation)
            : !provider.settings().takesSecret()
                ? Optional.empty()
                : fields.optional(
                    "client_secret",
                    Formats.matching("[ -~]{1,2000}", "must be 1 to 2,000 ASCII characters"));
    return new ProviderEntry(
        provider,
        secret.map(Secret::new).orElse(null),
        fields.optional("status", Formats.oneOf(List.of("active", "disabled"))).orElse(null));
  }
}
