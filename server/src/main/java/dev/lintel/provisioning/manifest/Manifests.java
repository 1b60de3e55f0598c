package dev.lintel.provisioning.manifest;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.apis.Api;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Registration;
import dev.lintel.directory.legal.Document;
import dev.lintel.directory.legal.Documents;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Definition;
import dev.lintel.directory.roles.Definitions;
import dev.lintel.directory.roles.Layer;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantEntry;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.Attributes;
import dev.lintel.federation.connections.ProviderChecks;
import dev.lintel.federation.connections.ProviderEntry;
import dev.lintel.federation.connections.Providers;
import dev.lintel.provisioning.manifest.Run.Target;
import dev.lintel.trail.hooks.HookEntry;
import dev.lintel.trail.hooks.Hooks;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Applies manifests: all of one or none of it, and one at a time across all nodes. */
@Service
public final class Manifests {
  private static final Logger LOG = LoggerFactory.getLogger(Manifests.class);

  private final Database database;
  private final AppliedEntries appliedEntries;
  private final Tenants tenants;
  private final AccessModels accessModels;
  private final Clients clients;
  private final UserEntries users;
  private final Audit audit;
  private final Documents documents;
  private final Attributes attributes;
  private final Definitions definitions;
  private final Providers providers;
  private final ProviderChecks providerChecks;
  private final Hooks hooks;
  private final Apis apis;

  Manifests(
      Database database,
      AppliedEntries appliedEntries,
      Tenants tenants,
      AccessModels accessModels,
      Clients clients,
      UserEntries users,
      Audit audit,
      Documents documents,
      Attributes attributes,
      Definitions definitions,
      Providers providers,
      ProviderChecks providerChecks,
      Hooks hooks,
      Apis apis) {
    this.apis = apis;
    this.providers = providers;
    this.definitions = definitions;
    this.attributes = attributes;
    this.documents = documents;
    this.database = database;
    this.appliedEntries = appliedEntries;
    this.tenants = tenants;
    this.accessModels = accessModels;
    this.clients = clients;
    this.users = users;
    this.audit = audit;
    this.providerChecks = providerChecks;
    this.hooks = hooks;
  }

  public Changeset apply(Manifest manifest) {
    checkProviders(manifest);
    return database.transaction(() -> run(manifest));
  }

  /** Applies it for real and then rolls back, so a dry run cannot differ from the real one. */
  public Changeset rehearse(Manifest manifest) {
    checkProviders(manifest);
    return database.rehearse(() -> run(manifest));
  }

  /** Only those that would be saved, so that an unchanged file never waits for a provider. */
  private void checkProviders(Manifest manifest) {
    for (Entry<ProviderEntry> entry : manifest.providers) {
      String key = entry.value().provider().key();
      try {
        if (appliedEntries
            .find("provider", key)
            .filter(last -> appliedEntries.had(last, entry.content()))
            .isEmpty()) {
          providerChecks
              .warnings(entry.value())
              .forEach(warning -> LOG.warn("Provider {}: {}", key, warning));
        }
      } catch (Problem refusal) {
        manifest.mistakes.add(
            entry.fields().line("issuer"), "provider " + key + ": " + refusal.detail());
      }
    }
  }

  private Changeset run(Manifest manifest) {
    database.lockPatiently("manifest");
    new References(manifest, tenants, accessModels).check();
    users.checkOwnership(manifest.users);
    Map<String, Attribute> declared = new TreeMap<>();
    attributes.load().forEach(attribute -> declared.put(attribute.key(), attribute));
    manifest.attributes.forEach(entry -> declared.put(entry.value().key(), entry.value()));
    List<Map<String, String>> values =
        manifest.users.stream()
            .map(
                user ->
                    user.fields()
                        .object(
                            "attributes",
                            fields -> Attributes.read(fields, List.copyOf(declared.values())))
                        .orElse(Map.of()))
            .toList();
    manifest.mistakes.throwIfAny();

    Run run = new Run(appliedEntries, manifest.mistakes);
    define(run, manifest.rules, null);
    for (Entry<Entry.Organisation> entry : manifest.tenants) {
      TenantEntry tenant = entry.value().tenant();
      save(
          run,
          "tenant",
          tenant.slug(),
          new Entry<>(tenant, entry.fields()),
          new Target<>(
              Shapes.TENANT,
              () -> tenants.load(tenant.slug()).map(Tenant::entry),
              merged -> tenants.save(merged, Actor.MANIFEST)));
      define(run, entry.value().rules(), tenants.load(tenant.slug()).orElseThrow());
    }
    manifest.attributes.forEach(attribute -> attribute(run, attribute));
    manifest.clients.forEach(client -> client(run, client));
    manifest.apis.forEach(api -> api(run, api));
    manifest.documents.forEach(document -> document(run, document));

    manifest.providers.forEach(provider -> provider(run, provider));
    manifest.hooks.forEach(hook -> hook(run, hook));
    for (int i = 0; i < values.size(); i++) {
      users.apply(manifest.users.get(i), values.get(i), run);
    }

    Changeset result = run.result();
    if (!result.changed().isEmpty()) {
      audit.record(
          Event.of("manifest.applied", Actor.MANIFEST, "manifest", null)
              .with("changed", result.changed().size()));
    }
    return result;
  }

  private void client(Run run, Entry<Registration> entry) {
    String id = entry.value().client().clientId();
    save(
        run,
        "client",
        id,
        entry,
        new Target<>(
            Shapes.CLIENT,
            () -> clients.load(id).map(old -> new Registration(old.client(), null, old.status())),
            merged -> clients.save(withSecret(merged, entry.value()), Actor.MANIFEST)));
  }

  /** A client that has had no secret, and now needs one, gets the file's. */
  private Registration withSecret(Registration merged, Registration inFile) {
    Client client = merged.client();
    return client.hasSecret()
            && clients.load(client.clientId()).filter(old -> old.client().hasSecret()).isEmpty()
        ? new Registration(client, inFile.secret(), merged.status())
        : merged;
  }

  private void api(Run run, Entry<Api> entry) {
    String key = entry.value().key();
    save(
        run,
        "api",
        key,
        entry,
        new Target<>(
            Shapes.API, () -> apis.load(key), merged -> apis.save(merged, Actor.MANIFEST)));
  }

  private void document(Run run, Entry<Document> entry) {
    String key = entry.value().key();
    save(
        run,
        "legal document",
        key,
        entry,
        new Target<>(
            Shapes.DOCUMENT,
            () -> documents.load().stream().filter(old -> old.key().equals(key)).findFirst(),
            merged -> documents.save(merged, Actor.MANIFEST)));
  }

  private void attribute(Run run, Entry<Attribute> entry) {
    String key = entry.value().key();
    save(
        run,
        "attribute",
        key,
        entry,
        new Target<>(
            Shapes.ATTRIBUTE,
            () -> attributes.load().stream().filter(old -> old.key().equals(key)).findFirst(),
            merged -> attributes.declare(merged, Actor.MANIFEST)));
  }

  private void provider(Run run, Entry<ProviderEntry> entry) {
    String key = entry.value().provider().key();
    save(
        run,
        "provider",
        key,
        entry,
        new Target<>(
            Shapes.PROVIDER,
            () ->
                providers
                    .load(key)
                    .map(old -> new ProviderEntry(old.provider(), null, old.status())),
            merged -> providers.save(merged, Actor.MANIFEST)));
  }

  private void hook(Run run, Entry<HookEntry> entry) {
    String key = entry.value().hook().key();
    save(
        run,
        "hook",
        key,
        entry,
        new Target<>(
            Shapes.HOOK,
            () -> hooks.load(key).map(old -> new HookEntry(old, null)),
            merged -> hooks.save(merged, Actor.MANIFEST)));
  }

  private void define(Run run, Entry.Rules rules, @Nullable Tenant tenant) {
    define(run, rules.entities(), tenant, Shapes.ENTITY, Layer::entities);
    define(run, rules.customFields(), tenant, Shapes.CUSTOM_FIELD, Layer::customFields);
    define(run, rules.roles(), tenant, Shapes.ROLE, Layer::roles);
  }

  private <T extends Definition> void define(
      Run run,
      List<Entry<T>> entries,
      @Nullable Tenant tenant,
      Shape<T> shape,
      Function<Layer, Map<String, T>> stored) {
    UUID tenantId = tenant == null ? null : tenant.id();
    for (Entry<T> entry : entries) {
      String id = entry.value().id();
      save(
          run,
          entry.value().kind().replace('_', ' '),
          id + (tenant == null ? "" : " of " + tenant.slug()),
          entry,
          new Target<>(
              shape,
              () -> Optional.ofNullable(stored.apply(layer(tenantId)).get(id)),
              merged -> definitions.save(tenantId, merged, Actor.MANIFEST)));
    }
  }

  private Layer layer(@Nullable UUID tenantId) {
    return tenantId == null
        ? accessModels.load(null).installation()
        : accessModels.load(tenantId).tenant();
  }

  private static <T> void save(Run run, String kind, String key, Entry<T> entry, Target<T> target) {
    run.ifChanged(kind, key, key, entry, target);
  }
}
