package dev.lintel.federation.connections;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.outbound.Tls;
import dev.lintel.base.web.Routes;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.users.Identities;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * An upstream provider, under the manifest's keys. Its last components hold the fields of each
 * kind, and exactly one of them is set. Only that kind reads it; all other code asks {@link
 * #settings}.
 *
 * @param claims Lintel's name for a detail or an attribute, and the provider's claim for it
 * @param tenants empty for all, as are {@code clients}
 */
public record Provider(
    String key,
    String name,
    String type,
    String scope,
    Map<String, String> claims,
    List<String> tenants,
    List<String> clients,
    boolean showButton,
    boolean createAccounts,
    @Nullable String trustedCertificates,
    @Nullable OpenId openId,
    @Nullable Federation federation) {

  static Provider read(Fields fields) {
    String key = fields.required("key", Formats.KEY.andThen(Provider::notAMethod));
    ProviderType type = ProviderType.of(fields.required("type", ProviderType.FORMAT));
    boolean federated = type == ProviderType.GESUNDHEITSID;
    return new Provider(
        key,
        fields.optional("name", Formats.NAME).orElse(requireNonNullElse(type.label, key)),
        type.key(),
        type.scope(fields),
        mapping(fields),
        fields.list("tenants", Formats.KEY),
        fields.list("clients", Formats.NAME),
        fields.flag("show_button", true),
        fields.flag("create_accounts", true),
        fields.optional("trusted_certificates", Tls::checkedCertificates).orElse(null),
        federated ? null : OpenId.read(fields, type),
        federated ? Federation.read(fields) : null);
  }

  public ProviderSettings settings() {
    return openId != null ? openId : requireNonNull(federation);
  }

  public LoginMethod loginMethod() {
    return new LoginMethod(key);
  }

  public boolean isGoogle() {
    return is(ProviderType.GOOGLE);
  }

  public boolean is(ProviderType other) {
    return type.equals(other.key());
  }

  /** Whether its issuer is its type's own, in which there can be no mistake. */
  boolean hasDefaultIssuer() {
    return settings().url().equals(ProviderType.of(type).issuer);
  }

  /** Whether people sign in with GesundheitsID, directly or through a broker. */
  public boolean isGesundheitsId() {
    return settings().gesundheitsid();
  }

  /**
   * Lintel's own account pages are open to every provider, or its people could not manage
   * themselves.
   */
  public boolean serves(Client client) {
    return clients.isEmpty()
        || clients.contains(client.clientId())
        || client.clientId().equals(Client.ACCOUNT_PAGES);
  }

  public boolean serves(@Nullable String tenant) {
    return confinement().covers(tenant);
  }

  /** Whether the link can be used through this entry, whose issuer may have been changed since. */
  public boolean accepts(Identities.Link link) {
    return settings().soleIssuer().map(link.issuer()::equals).orElse(key.equals(link.provider()));
  }

  /** The console cannot be listed in {@code clients}, so any list shuts it out. */
  public boolean servesConsole() {
    return clients.isEmpty();
  }

  public Confinement confinement() {
    return tenants.isEmpty() ? Confinement.NONE : new Confinement(tenants);
  }

  /** Its part of Lintel's addresses, and for GesundheitsID Lintel's entity URL. */
  public String route() {
    return Routes.UPSTREAM + "/" + key;
  }

  public String callbackRoute() {
    return route() + "/callback";
  }

  /** The key of its entry whose value is sealed, if it has one. */
  public Optional<String> secretKey() {
    return Optional.of(settings().takesPrivateKey() ? "private_key" : "client_secret")
        .filter(name -> settings().takesSecret());
  }

  /** As the manifest writes it. */
  public ObjectNode entry() {
    ObjectNode entry = Json.tree(this).without(List.of("open_id", "federation"));
    return entry.setAll(settings().entry(type));
  }

  private static Map<String, String> mapping(Fields fields) {
    Map<String, String> claims = new TreeMap<>();
    fields
        .data("claims")
        .tree()
        .forEachEntry(
            (target, source) -> {
              if (source.isString() && !source.stringValue().isBlank()) {
                claims.put(target, source.stringValue().strip());
              } else {
                fields.reject(
                    "claims", "must give the name of one of the provider's claims for each key");
              }
            });
    return claims;
  }

  /** The key is the {@code login_method} of its sign-ins. */
  private static String notAMethod(String key) {
    if (new LoginMethod(key).isOwn()) {
      throw new IllegalArgumentException(
          "\"" + key + "\" is one of Lintel's own ways to sign in; choose another");
    }
    return key;
  }
}
