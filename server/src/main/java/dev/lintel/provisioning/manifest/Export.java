package dev.lintel.provisioning.manifest;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Json;
import dev.lintel.directory.apis.Apis;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.legal.Documents;
import dev.lintel.directory.members.Member;
import dev.lintel.directory.members.Members;
import dev.lintel.directory.members.Memberships;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.roles.Layer;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Accounts;
import dev.lintel.directory.users.Attributes;
import dev.lintel.federation.connections.Providers;
import dev.lintel.trail.hooks.Hooks;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Service;
import org.yaml.snakeyaml.DumperOptions;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Prints the configuration as a manifest. Of people it has those that a manifest created; the
 * others are data.
 */
@Service
public final class Export {
  /** The keys for which an empty value differs from an absent one. */
  private static final Set<String> KEPT_EMPTY = Set.of("grant_types", "inherited_roles");

  private static final Set<String> FREE_DATA = Set.of("attributes", "public_attributes");

  private final Database database;
  private final Clients clients;
  private final AccessModels accessModels;
  private final Tenants tenants;
  private final Documents documents;
  private final Attributes attributes;
  private final AppliedEntries appliedEntries;
  private final Accounts accounts;
  private final Memberships memberships;
  private final Members members;
  private final Providers providers;
  private final Hooks hooks;
  private final Apis apis;

  Export(
      Database database,
      Clients clients,
      AccessModels accessModels,
      Tenants tenants,
      Documents documents,
      Attributes attributes,
      AppliedEntries appliedEntries,
      Accounts accounts,
      Memberships memberships,
      Members members,
      Providers providers,
      Hooks hooks,
      Apis apis) {
    this.apis = apis;
    this.providers = providers;
    this.database = database;
    this.clients = clients;
    this.accessModels = accessModels;
    this.tenants = tenants;
    this.documents = documents;
    this.attributes = attributes;
    this.appliedEntries = appliedEntries;
    this.accounts = accounts;
    this.memberships = memberships;
    this.members = members;
    this.hooks = hooks;
  }

  public String yaml() {
    DumperOptions options = new DumperOptions();
    options.setDefaultFlowStyle(DumperOptions.FlowStyle.BLOCK);
    options.setIndicatorIndent(2);
    options.setIndentWithIndicator(true);
    options.setSplitLines(false);
    return "# Each secret is a variable to set. Passwords, sensitive attributes and logos are left out.\n"
        + new Yaml(options).dump(database.snapshot(this::sections));
  }

  private Map<String, Object> sections() {
    Layer installation = accessModels.load(null).installation();
    Set<String> variables = new HashSet<>();
    Map<String, Collection<?>> sections = new LinkedHashMap<>();
    sections.put("apis", apis.load());
    sections.put("entities", installation.entities().values());
    sections.put("roles", installation.roles().values());
    sections.put("tenants", tenants.all().stream().map(this::tenant).toList());
    sections.put("legal_documents", documents.load());
    sections.put("attributes", attributes.load());
    sections.put(
        "users",
        appliedEntries.accounts().stream()
            .flatMap(id -> accounts.find(id).stream())
            .filter(account -> !account.isDeleted())
            .sorted(Comparator.comparing(account -> account.person().label()))
            .map(this::user)
            .toList());

    Map<String, Object> manifest = new LinkedHashMap<>();
    manifest.put(
        "clients",
        clients.list(new Where(), Integer.MAX_VALUE).stream()
            .map(
                listed ->
                    withSecret(
                        Json.tree(listed).without("previous_secret_expires_at"),
                        listed.client().clientId(),
                        Optional.of("client_secret").filter(key -> listed.client().hasSecret()),
                        variables))
            .toList());
    manifest.put(
        "providers",
        providers.all().stream()
            .map(
                listed ->
                    withSecret(
                        listed.entry(),
                        listed.provider().key(),
                        listed.provider().secretKey(),
                        variables))
            .toList());
    manifest.put(
        "hooks",
        hooks.all().stream()
            .map(
                hook ->
                    withSecret(
                        Json.tree(hook), hook.key() + " hook", Optional.of("secret"), variables))
            .toList());
    sections.forEach(
        (name, entries) ->
            manifest.put(
                name, entries.stream().map(entry -> object(Json.tree(entry), false)).toList()));
    manifest.values().removeIf(List.of()::equals);
    return manifest;
  }

  /** Puts a variable under the key of the secret, if there is one. */
  private static Map<String, Object> withSecret(
      JsonNode json, String owner, Optional<String> key, Set<String> variables) {
    Map<String, Object> entry = object(json, false);
    if (key.isPresent()) {
      String name =
          owner.toUpperCase(Locale.ROOT).replaceAll("\\W", "_").replaceFirst("^\\d", "_$0")
              + "_SECRET";
      while (!variables.add(name)) {
        name += "_";
      }
      entry.put(key.get(), "${" + name + "}");
    }
    return entry;
  }

  private ObjectNode tenant(Tenant tenant) {
    Layer own = accessModels.load(tenant.id()).tenant();
    return Json.tree(tenant.entry())
        .putPOJO("entities", own.entities().values())
        .putPOJO("custom_fields", own.customFields().values())
        .putPOJO("roles", own.roles().values());
  }

  private ObjectNode user(Account account) {
    List<ObjectNode> belongings =
        memberships.tenantsOf(account.id()).stream()
            .map(tenants::get)
            .sorted(Comparator.comparing(Tenant::slug))
            .flatMap(
                tenant ->
                    members.find(tenant.id(), account.id()).filter(Member::hasJoined).stream()
                        .map(
                            member ->
                                Json.MAPPER
                                    .createObjectNode()
                                    .put("tenant", tenant.slug())
                                    .put("status", member.status())
                                    .setAll(Json.tree(member.access()))))
            .toList();
    return Json.tree(account.person())
        .put("status", account.status())
        .putPOJO("valid_until", account.validUntil())
        .putPOJO(
            "attributes", attributes.released(account.id(), attribute -> !attribute.sensitive()))
        .putPOJO("memberships", belongings);
  }

  /** Leaves out what is empty, except within someone's own data. */
  private static Map<String, Object> object(JsonNode json, boolean asItIs) {
    Map<String, Object> entries = new LinkedHashMap<>();
    boolean membership = json.has("tenant") && json.has("profiles");
    json.forEachEntry(
        (key, value) -> {
          boolean empty =
              value.isContainer()
                  && value.isEmpty()
                  && !KEPT_EMPTY.contains(key)
                  && !(membership && key.equals("roles"));
          if (!value.isNull() && (asItIs || !empty)) {
            entries.put(key, value(value, asItIs || FREE_DATA.contains(key)));
          }
        });
    return entries;
  }

  private static Object value(JsonNode json, boolean asItIs) {
    if (json.isObject()) {
      return object(json, asItIs);
    } else if (json.isArray()) {
      return json.valueStream().map(item -> value(item, asItIs)).toList();
    }
    return json.isString()
        ? json.stringValue().replace("${", "$${")
        : Json.MAPPER.treeToValue(json, Object.class);
  }
}
