package dev.lintel.federation.connections;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of a provider's {@code type}, with their defaults and the keys that not all have. */
public enum ProviderType {
  OIDC(
      null,
      null,
      "openid email profile",
      "authoritative_domains trust_email two_factor_acr_values trust_mfa gesundheitsid"
          + " token_endpoint_auth_method assertion_audience key_id"),
  GOOGLE(
      "Google",
      "https://accounts.google.com",
      "openid email profile",
      "authoritative_domains hosted_domains native_client_ids"),
  MICROSOFT(
      "Microsoft",
      null,
      "openid email profile",
      "authoritative_domains trust_email trust_mfa directories token_endpoint_auth_method"),
  APPLE("Apple", "https://appleid.apple.com", "openid email name", "key_id team_id"),
  GITHUB("GitHub", "https://github.com/login/oauth", "user:email", ""),
  GESUNDHEITSID(
      "GesundheitsID",
      null,
      "openid urn:telematik:given_name urn:telematik:family_name urn:telematik:versicherter",
      "");

  static final Function<String, String> FORMAT =
      Formats.oneOf(Stream.of(values()).map(ProviderType::key).toList());

  final @Nullable String label;
  final @Nullable String issuer;
  private final String keys;
  private final String scope;

  ProviderType(@Nullable String label, @Nullable String issuer, String scope, String keys) {
    this.label = label;
    this.issuer = issuer;
    this.scope = scope;
    this.keys = keys;
  }

  /** After a mistake in {@code type}, reading goes on as for oidc. */
  static ProviderType of(String key) {
    return Stream.of(values()).filter(type -> type.key().equals(key)).findFirst().orElse(OIDC);
  }

  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  Set<String> keys() {
    return Formats.words(keys);
  }

  /** Reads {@code scope}, and adds what no sign-in of this type works without. */
  String scope(Fields fields) {
    Set<String> given =
        Formats.words(
            String.join(
                " ",
                fields.list(
                    "scope",
                    Formats.matching(
                        "[!#-+\\--\\[\\]-~ ]{1,1000}",
                        "must be ASCII names separated by spaces"))));
    if (this == APPLE && !Formats.words(scope).containsAll(given)) {
      fields.reject("scope", "may have only name, email and openid, since Apple refuses others");
    }
    // Entra leaves oid out without the scope profile.
    String needed = this == GITHUB ? "" : this == MICROSOFT ? "openid profile " : "openid ";
    return given.isEmpty()
        ? scope
        : String.join(" ", Formats.words(needed + String.join(" ", given)));
  }
}
