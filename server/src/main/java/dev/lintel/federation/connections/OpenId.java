package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Domains;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.users.Names;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * What an entry of any type but gesundheitsid has beyond the common keys. One record serves them
 * all, since a node of release 1 fails on a stored entry that lacks it.
 *
 * @param authoritativeDomains those in which an address that it has verified counts as proved
 * @param trustEmail whether an address in those domains counts as verified if it does not say
 * @param twoFactorAcrValues its values of {@code acr} that count as two factors
 * @param trustMfa whether {@code mfa} in its {@code amr} counts as two factors
 * @param gesundheitsid whether it is a broker for GesundheitsID
 * @param nativeClientIds Google's ids of the apps whose ID tokens may be exchanged
 * @param directories the ids of the Entra directories whose people may sign in; empty for all
 * @param tokenEndpointAuthMethod private_key_jwt, or null for a secret
 * @param assertionAudience issuer, or null for the token endpoint
 */
public record OpenId(
    String issuer,
    String clientId,
    List<String> authoritativeDomains,
    boolean trustEmail,
    List<String> twoFactorAcrValues,
    boolean trustMfa,
    boolean gesundheitsid,
    List<String> hostedDomains,
    List<String> nativeClientIds,
    List<String> directories,
    @Nullable String tokenEndpointAuthMethod,
    @Nullable String assertionAudience,
    @Nullable String keyId,
    @Nullable String teamId)
    implements ProviderSettings {
  private static final Function<String, String> ID =
      Formats.matching("[ -~]{1,500}", "must be 1 to 500 ASCII characters");
  private static final Function<String, String> APPLE_ID =
      Formats.matching("[A-Z0-9]{10}", "must be the ten letters and digits that Apple shows");

  public OpenId {
    directories = requireNonNullElse(directories, List.of()); // Release 1 stored none.
  }

  static OpenId read(Fields all, ProviderType type) {
    var fields = new Offered(all, type);
    boolean apple = type == ProviderType.APPLE;
    OpenId read =
        new OpenId(
            type.issuer == null
                ? all.required("issuer", text -> issuer(text, type))
                : all.optional("issuer", text -> issuer(text, type)).orElse(type.issuer),
            all.required("client_id", ID),
            fields.list("authoritative_domains", OpenId::domain),
            fields.flag("trust_email", false),
            fields.list("two_factor_acr_values", Formats.NAME),
            fields.flag("trust_mfa", type == ProviderType.MICROSOFT),
            fields.flag("gesundheitsid", false),
            fields.list("hosted_domains", OpenId::domain),
            fields.list("native_client_ids", ID),
            fields.list("directories", Formats.ID.andThen(UUID::toString)),
            fields.text("token_endpoint_auth_method", Formats.oneOf(List.of("private_key_jwt"))),
            fields.text("assertion_audience", Formats.oneOf(List.of("token_endpoint", "issuer"))),
            apple ? all.required("key_id", APPLE_ID) : fields.text("key_id", ID),
            apple ? all.required("team_id", APPLE_ID) : null);
    read.check(all, type);
    return read;
  }

  /** Reads only the keys that a type has, so that the others stay unknown. */
  private record Offered(Fields fields, ProviderType type) {
    List<String> list(String key, Function<String, String> format) {
      return type.keys().contains(key) ? fields.list(key, format) : List.of();
    }

    boolean flag(String key, boolean fallback) {
      return type.keys().contains(key) && fields.flag(key, fallback);
    }

    @Nullable String text(String key, Function<String, String> format) {
      return type.keys().contains(key) ? fields.optional(key, format).orElse(null) : null;
    }
  }

  private void check(Fields fields, ProviderType type) {
    if (gesundheitsid && !fields.has("two_factor_acr_values")) {
      fields.reject(
          "two_factor_acr_values",
          "is needed for a broker, to tell GesundheitsID from its other sign-ins");
    }
    if (gesundheitsid && trustMfa) {
      fields.reject("trust_mfa", "is not for a broker, whose acr decides");
    }
    if (trustEmail && authoritativeDomains.isEmpty()) {
      fields.reject("trust_email", "holds only inside authoritative_domains, and there are none");
    }
    if (EntraIssuer.of(issuer).filter(EntraIssuer::isShared).isPresent()
        && (trustEmail || (type == ProviderType.MICROSOFT && !authoritativeDomains.isEmpty()))) {
      fields.reject(
          "authoritative_domains",
          "needs the issuer of one directory, because anyone can make a directory and give its people any address");
    }
  }

  @Override
  public String url() {
    return issuer;
  }

  @Override
  public Optional<String> soleIssuer() {
    return Optional.of(issuer)
        .filter(own -> EntraIssuer.of(own).filter(EntraIssuer::standsForOthers).isEmpty());
  }

  @Override
  public boolean takesSecret() {
    return true;
  }

  @Override
  public boolean takesPrivateKey() {
    return tokenEndpointAuthMethod != null || teamId != null;
  }

  public boolean isAuthorityFor(String email) {
    String address = Names.key(email);
    return isAmong(authoritativeDomains, address.substring(address.lastIndexOf('@') + 1));
  }

  /** Whether an account of this Workspace domain may sign in. */
  public boolean allowsHosted(String domain) {
    return hostedDomains.isEmpty() || isAmong(hostedDomains, domain);
  }

  private static boolean isAmong(List<String> domains, String domain) {
    return domains.stream().map(Domains::canonical).anyMatch(Domains.canonical(domain)::equals);
  }

  @Override
  public ObjectNode entry(String type) {
    return Json.tree(this)
        .retain(
            Stream.concat(Stream.of("issuer", "client_id"), ProviderType.of(type).keys().stream())
                .toList());
  }

  static String issuer(String text) {
    if (Urls.parseWeb(text.strip()).getRawQuery() != null || text.contains("/.well-known/")) {
      throw new IllegalArgumentException(
          "must be the issuer itself, without a query or /.well-known/");
    }
    return text.strip();
  }

  private static String issuer(String text, ProviderType type) {
    String issuer = issuer(text);
    if (type == ProviderType.MICROSOFT && EntraIssuer.of(issuer).isEmpty()) {
      throw new IllegalArgumentException(
          "must end in /v2.0, as in https://login.microsoftonline.com/<directory id>/v2.0");
    } else if (type == ProviderType.GITHUB && !issuer.endsWith("/login/oauth")) {
      throw new IllegalArgumentException("must end in /login/oauth, as in " + type.issuer);
    }
    // Tokens have the directory in lower case.
    return EntraIssuer.of(issuer)
        .filter(entra -> type == ProviderType.MICROSOFT)
        .map(entra -> entra.forDirectory(entra.directory()))
        .orElse(issuer);
  }

  private static String domain(String text) {
    return Formats.matching(
            "[\\p{L}\\p{M}\\p{N}-]+(\\.[\\p{L}\\p{M}\\p{N}-]+)+",
            "must be domains such as example.com")
        .apply(Formats.line(253).apply(Names.key(text)));
  }
}
