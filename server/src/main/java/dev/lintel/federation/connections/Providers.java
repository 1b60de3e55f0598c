package dev.lintel.federation.connections;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.api.LoginMethod;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.JsonColumn;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.outbound.Destinations;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Sort;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** The stored providers. Look-ups come from this node's cache and know only active ones. */
@Service
public final class Providers {
  private static final String TOPIC = "providers";

  /** With its status. */
  public record Listed(Provider provider, String status) {
    public ObjectNode entry() {
      return provider.entry().put("status", status);
    }
  }

  /** Its {@code secret} is sealed. */
  @Table("providers")
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Stored(@Id String key, Provider definition, byte @Nullable [] secret, String status) {
    Listed listed() {
      return new Listed(definition, status);
    }

    boolean keepsSecretAs(Provider changed) {
      Federation federation = changed.federation();
      return federation == null || XAuthorization.isKept(definition.federation(), federation);
    }
  }

  private final Database database;
  private final JdbcAggregateOperations aggregates;
  private final Changes changes;
  private final Destinations destinations;
  private final Tenants tenants;
  private final Clients clients;
  private final Attributes attributes;
  private final Audit audit;
  private final Sealer sealer;
  private final Supplier<Map<String, Provider>> active;

  Providers(
      Database database,
      JdbcAggregateOperations aggregates,
      Changes changes,
      Outbound outbound,
      Tenants tenants,
      Clients clients,
      Attributes attributes,
      Audit audit,
      RootKey root) {
    this.database = database;
    this.aggregates = aggregates;
    this.changes = changes;
    this.destinations = outbound.destinationsOf(null);
    this.tenants = tenants;
    this.clients = clients;
    this.attributes = attributes;
    this.audit = audit;
    this.sealer = root.sealer("provider secrets");
    this.active =
        changes.cached(
            TOPIC,
            () ->
                all().stream()
                    .filter(listed -> listed.status().equals("active"))
                    .map(Listed::provider)
                    .collect(
                        Collectors.toMap(
                            Provider::key,
                            provider -> provider,
                            (first, same) -> first,
                            TreeMap::new)));
  }

  public Collection<Provider> active() {
    return active.get().values();
  }

  public Optional<Provider> find(String key) {
    return Optional.ofNullable(active.get().get(key));
  }

  /** Whether a sign-in by this method still counts for the client. Lintel's own always do. */
  public boolean admit(LoginMethod method, Client client) {
    return method.isOwn()
        || find(method.value()).filter(provider -> provider.serves(client)).isPresent();
  }

  /**
   * Tells for each {@code login_method} where its sign-ins are kept to, without asking the
   * database. Those through a provider that is gone lead nowhere.
   */
  public Function<LoginMethod, Confinement> confinements() {
    Map<String, Provider> known = active.get();
    return method ->
        method.isOwn()
            ? Confinement.NONE
            : Optional.ofNullable(known.get(method.value()))
                .map(Provider::confinement)
                .orElse(new Confinement(List.of()));
  }

  public Secret secret(Provider provider) {
    return findSecret(provider)
        .orElseThrow(() -> UpstreamFailure.down("Its entry has just been deleted or changed"));
  }

  /** Empty also if the secret was given for another master than this copy of the entry names. */
  public Optional<Secret> findSecret(Provider provider) {
    return stored(provider.key())
        .filter(stored -> stored.keepsSecretAs(provider))
        .flatMap(stored -> open(stored, provider));
  }

  private Optional<Secret> open(Stored stored, Provider provider) {
    return Optional.ofNullable(stored.secret())
        .flatMap(bytes -> sealer.open(bytes, sealingContext(provider)))
        .map(bytes -> new Secret(new String(bytes, UTF_8)));
  }

  /** From the database, whatever their status. */
  public List<Listed> all() {
    return aggregates.findAll(Stored.class, Sort.by("key")).stream().map(Stored::listed).toList();
  }

  public Optional<Listed> load(String key) {
    return all().stream().filter(listed -> listed.provider().key().equals(key)).findFirst();
  }

  /** Creates or replaces. */
  public Listed save(ProviderEntry entry, Actor actor) {
    Provider provider = entry.provider();
    return exclusively(
        () -> {
          Optional<Stored> stored = stored(provider.key());
          Optional<Listed> before = stored.map(Stored::listed);
          check(entry, before.map(Listed::provider));
          Listed after =
              new Listed(
                  provider,
                  requireNonNullElse(entry.status(), before.map(Listed::status).orElse("active")));
          Secret secret = entry.secret();
          byte[] sealed =
              Optional.ofNullable(secret)
                  .or(
                      () ->
                          stored
                              .filter(old -> old.keepsSecretAs(provider))
                              .flatMap(old -> open(old, old.definition())))
                  .map(kept -> sealer.seal(kept.value().getBytes(UTF_8), sealingContext(provider)))
                  .orElse(null);
          aggregates.upsert(new Stored(provider.key(), provider, sealed, after.status()));
          audit.record(
              Event.saved(
                      actor,
                      "provider",
                      provider.key(),
                      before.map(Listed::entry).orElse(null),
                      after.entry())
                  .with("secret_given", secret != null));
          changes.announce(TOPIC);
          return after;
        });
  }

  /** People's links stay, and work again with any entry for the same issuer. */
  void delete(String key, Actor actor) {
    exclusively(
        () -> {
          Listed before = load(key).orElseThrow(() -> Problem.notFound("provider"));
          aggregates.deleteById(key, Stored.class);
          audit.record(Event.deleted(actor, "provider", key, before.entry()));
          changes.announce(TOPIC);
          return before;
        });
  }

  <T> T exclusively(Supplier<T> work) {
    return database.transaction(
        () -> {
          database.lock(TOPIC);
          return work.get();
        });
  }

  @Bean
  static JsonColumn providerColumn() {
    return new JsonColumn(Provider.class);
  }

  /**
   * A node of release 1 takes every new type for oidc. It must not open these secrets, or it would
   * send a private key as a password, or know people by another subject.
   */
  private static String sealingContext(Provider provider) {
    if (provider.federation() != null) {
      return XAuthorization.sealingContext(provider);
    } else if (provider.settings().takesPrivateKey()) {
      return provider.key() + " private_key";
    }
    return provider.is(ProviderType.OIDC) || provider.isGoogle()
        ? provider.key()
        : provider.key() + " " + provider.type();
  }

  private Optional<Stored> stored(String key) {
    return Optional.ofNullable(aggregates.findById(key, Stored.class));
  }

  private void check(ProviderEntry entry, Optional<Provider> before) {
    Provider provider = entry.provider();
    ProviderSettings settings = provider.settings();
    // Or changing the issuer would be a way to read the secret.
    if (settings.takesSecret()
        && entry.secret() == null
        && before
            .filter(
                old ->
                    old.settings().url().equals(settings.url())
                        && old.secretKey().equals(provider.secretKey()))
            // Each type has its own rules for a key.
            .filter(old -> !settings.takesPrivateKey() || old.type().equals(provider.type()))
            .isEmpty()) {
      throw Problem.invalid(
          provider.secretKey().orElseThrow()
              + " is needed for a new provider, and with a new issuer or token_endpoint_auth_method.");
    }
    try {
      destinations.checked(settings.url());
    } catch (IllegalArgumentException e) {
      throw Problem.invalid("Its address " + e.getMessage() + ".");
    }
    List<String> targets =
        Stream.concat(Mapping.DETAILS.stream(), attributes.load().stream().map(Attribute::key))
            .toList();
    require(
        provider.tenants(),
        slug -> tenants.load(slug).filter(tenant -> tenant.slug().equals(slug)).isPresent(),
        "tenants has \"%s\", which is no tenant's slug.");
    require(
        provider.clients(),
        id -> clients.load(id).isPresent(),
        "clients has \"%s\", which is no client_id.");
    require(
        provider.claims().keySet(),
        targets::contains,
        "claims has \"%s\", which is neither a declared attribute nor one of "
            + String.join(", ", Mapping.DETAILS)
            + ".");
  }

  private static void require(Collection<String> names, Predicate<String> known, String message) {
    names.stream()
        .filter(known.negate())
        .findFirst()
        .ifPresent(
            name -> {
              throw Problem.invalid(message.formatted(name));
            });
  }
}
