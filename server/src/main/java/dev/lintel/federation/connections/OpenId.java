package dev.lintel.federation.connections;

import dev.lintel.base.input.Domains;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Urls;
import dev.lintel.directory.users.Names;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.databind.node.ObjectNode;

/**
 * What an entry of type oidc or google has beyond the common keys.
 *
 * @param authoritativeDomains those in which an address that it has verified counts as proved
 * @param twoFactorAcrValues its values of {@code acr} that count as two factors
 * @param gesundheitsid whether it is a broker for GesundheitsID
 * @param nativeClientIds Google's ids of the apps whose ID tokens may be exchanged
 */
public record OpenId(
    String issuer,
    String clientId,
    List<String> authoritativeDomains,
    List<String> twoFactorAcrValues,
    boolean gesundheitsid,
    List<String> hostedDomains,
    List<String> nativeClientIds)
    implements ProviderSettings {
  private static final String GOOGLE_ISSUER = "https://accounts.google.com";
  private static final Function<String, String> ID =
      Formats.matching("[ -~]{1,500}", "must be 1 to 500 ASCII characters");

  static OpenId read(Fields fields, boolean google) {
    String issuer =
        google
            ? fields.optional("issuer", OpenId::issuer).orElse(GOOGLE_ISSUER)
            : fields.required("issuer", OpenId::issuer);
    if (!google && fields.flag("gesundheitsid", false) && !fields.has("two_factor_acr_values")) {
      fields.reject(
          "two_factor_acr_values",
          "is needed for a broker, to tell GesundheitsID from its other sign-ins");
    }
    return new OpenId(
        issuer,
        fields.required("client_id", ID),
        fields.list("authoritative_domains", OpenId::domain),
        google ? List.of() : fields.list("two_factor_acr_values", Formats.NAME),
        !google && fields.flag("gesundheitsid", false),
        google ? fields.list("hosted_domains", OpenId::domain) : List.of(),
        google ? fields.list("native_client_ids", ID) : List.of());
  }

  @Override
  public String url() {
    return issuer;
  }

  @Override
  public Optional<String> soleIssuer() {
    return Optional.of(issuer);
  }

  @Override
  public boolean takesSecret() {
    return true;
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
        .without(
            type.equals(Provider.GOOGLE)
                ? List.of("two_factor_acr_values", "gesundheitsid")
                : List.of("hosted_domains", "native_client_ids"));
  }

  static String issuer(String text) {
    if (Urls.parseWeb(text.strip()).getRawQuery() != null || text.contains("/.well-known/")) {
      throw new IllegalArgumentException(
          "must be the issuer itself, without a query or /.well-known/");
    }
    return text.strip();
  }

  private static String domain(String text) {
    return Formats.matching(
            "[\\p{L}\\p{M}\\p{N}-]+(\\.[\\p{L}\\p{M}\\p{N}-]+)+",
            "must be domains such as example.com")
        .apply(Formats.line(253).apply(Names.key(text)));
  }
}
