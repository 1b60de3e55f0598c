package dev.lintel.federation.connections;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Secret;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
        federation != null ? XAuthorization.read(fields, federation) : credential(fields, provider);
    return new ProviderEntry(
        provider,
        secret.map(Secret::new).orElse(null),
        fields.optional("status", Formats.oneOf(List.of("active", "disabled"))).orElse(null));
  }

  private static Optional<String> credential(Fields fields, Provider provider) {
    ProviderType type = ProviderType.of(provider.type());
    boolean eitherWay = type.keys().contains("token_endpoint_auth_method");
    if (eitherWay && !provider.settings().takesPrivateKey() && fields.has("private_key")) {
      fields.reject("private_key", "needs token_endpoint_auth_method: private_key_jwt");
    } else if (eitherWay && provider.settings().takesPrivateKey() && fields.has("client_secret")) {
      fields.reject("client_secret", "is not used with private_key_jwt");
    }
    Function<String, String> format =
        provider.settings().takesPrivateKey()
            ? text -> ClientKey.checked(text, type)
            : Formats.matching("[ -~]{1,2000}", "must be 1 to 2,000 ASCII characters");
    return provider.secretKey().flatMap(key -> fields.optional(key, format));
  }
}
