package dev.lintel.provisioning.manifest;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Input;
import dev.lintel.base.input.Mistakes;
import dev.lintel.base.input.Secret;
import dev.lintel.base.input.TextFile;
import dev.lintel.directory.apis.Api;
import dev.lintel.directory.clients.Registration;
import dev.lintel.directory.legal.Document;
import dev.lintel.directory.members.MemberAccess;
import dev.lintel.directory.members.Profile;
import dev.lintel.directory.roles.CustomField;
import dev.lintel.directory.roles.Entity;
import dev.lintel.directory.roles.Role;
import dev.lintel.directory.tenants.TenantEntry;
import dev.lintel.directory.users.Account;
import dev.lintel.directory.users.Attribute;
import dev.lintel.directory.users.FirstPassword;
import dev.lintel.directory.users.Names;
import dev.lintel.directory.users.Person;
import dev.lintel.federation.connections.ProviderEntry;
import dev.lintel.trail.hooks.HookEntry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** A manifest that has been read. Its mistakes are told when it is applied, all together. */
public final class Manifest {
  private static final int MAX_MEGABYTES = 5;

  private final String name;
  final Mistakes mistakes;
  final List<Entry<Registration>> clients = new ArrayList<>();
  final List<Entry<Api>> apis = new ArrayList<>();
  Entry.Rules rules = new Entry.Rules(List.of(), List.of(), List.of());
  final List<Entry<Entry.Organisation>> tenants = new ArrayList<>();
  final List<Entry<ProviderEntry>> providers = new ArrayList<>();
  final List<Entry<HookEntry>> hooks = new ArrayList<>();
  final List<Entry<Document>> documents = new ArrayList<>();
  final List<Entry<Attribute>> attributes = new ArrayList<>();
  final List<Entry<Entry.User>> users = new ArrayList<>();

  private Manifest(String name, String text, Map<String, String> environment) {
    this.name = name;
    mistakes = new Mistakes(name);
    Input input = YamlInput.read(text, new Variables(environment), mistakes);
    Optional<Manifest> unused = Fields.read(input, "The manifest", mistakes, this::readSections);
  }

  public static Manifest read(Path file, Map<String, String> environment) {
    return parse(file.toString(), TextFile.read(file, MAX_MEGABYTES), environment);
  }

  public static Manifest parse(String name, String text, Map<String, String> environment) {
    return new Manifest(name, text, environment);
  }

  public String name() {
    return name;
  }

  /** The name of each person who is given a password, with what is given. */
  public Map<String, Secret> signIns() {
    Map<String, Secret> signIns = new LinkedHashMap<>();
    for (Entry<Entry.User> entry : users) {
      Entry.User user = entry.value();
      Optional<String> signInName = user.person().signInNames().stream().findFirst();
      if (signInName.isPresent() && user.password().isPresent()) {
        signIns.put(signInName.get(), user.password().get().secret());
      }
    }
    return signIns;
  }

  private Manifest readSections(Fields fields) {
    clients.addAll(entries(fields, "clients", Registration::read));
    rules = rules(fields, Role::readPreset, List.of());
    List<Entry<Entry.Organisation>> listed = entries(fields, "tenants", Manifest::tenant);
    unique(listed, "slug", entry -> entry.tenant().slug());
    tenants.addAll(
        Ordering.of(
            listed,
            entry -> entry.tenant().slug(),
            "parent",
            entry -> Stream.ofNullable(entry.tenant().parent()).toList()));
    users.addAll(entries(fields, "users", Manifest::user));
    unique(clients, "client_id", registration -> registration.client().clientId());
    documents.addAll(entries(fields, "legal_documents", Document::read));
    attributes.addAll(entries(fields, "attributes", Attribute::read));
    providers.addAll(entries(fields, "providers", ProviderEntry::read));
    apis.addAll(entries(fields, "apis", Api::read));
    unique(apis, "key", Api::key);
    unique(providers, "key", entry -> entry.provider().key());
    hooks.addAll(entries(fields, "hooks", HookEntry::read));
    unique(hooks, "key", entry -> entry.hook().key());
    unique(documents, "version", Document::key);
    unique(attributes, "key", Attribute::key);
    unique(
        users,
        "phone_number",
        user ->
            user.person().phoneNumberVerified()
                ? requireNonNullElse(user.person().phoneNumber(), "")
                : "");

    unique(users, "email", user -> Names.key(requireNonNullElse(user.person().email(), "")));
    unique(users, "username", user -> Names.key(requireNonNullElse(user.person().username(), "")));
    return this;
  }

  private static Entry.Organisation tenant(Fields fields) {
    return new Entry.Organisation(
        TenantEntry.read(fields),
        rules(fields, Role::readOwn, entries(fields, "custom_fields", CustomField::read)));
  }

  private static Entry.Rules rules(
      Fields fields, Function<Fields, Role> reader, List<Entry<CustomField>> customFields) {
    List<Entry<Entity>> entities = entries(fields, "entities", Entity::read);
    List<Entry<Role>> roles = entries(fields, "roles", reader);
    unique(entities, "key", Entity::key);
    unique(customFields, "key", CustomField::id);
    unique(roles, "key", Role::key);
    return new Entry.Rules(
        entities, customFields, Ordering.of(roles, Role::key, "includes", Role::includes));
  }

  private static Entry.User user(Fields fields) {
    List<Entry<Entry.Belonging>> memberships = entries(fields, "memberships", Manifest::member);
    unique(memberships, "tenant", Entry.Belonging::tenant);
    if (!fields.has("email") && !fields.has("username")) {
      fields.reject("email", "or username is needed");
    }
    fields.postpone("attributes");
    return new Entry.User(
        // Only the database can tell whether the address is new.
        Person.read(fields, address -> true),
        FirstPassword.read(fields),
        fields.optional("valid_until", Formats::time),
        fields.optional("status", Account.STATUS).orElse(null),
        memberships);
  }

  static Entry.Belonging member(Fields fields) {
    List<Entry<Profile>> profiles = entries(fields, "profiles", Profile::read);
    unique(profiles, "key", Profile::key);
    return new Entry.Belonging(
        fields.required("tenant", Formats.KEY),
        MemberAccess.readRoles(fields),
        fields.data("attributes"),
        fields.optional("status", Profile.STATUS).orElse(null),
        profiles);
  }

  private static <T> List<Entry<T>> entries(Fields parent, String key, Function<Fields, T> reader) {
    return parent.objects(key, fields -> new Entry<>(reader.apply(fields), fields));
  }

  /** An empty identity is one that is absent, or already reported. */
  private static <T> void unique(List<Entry<T>> entries, String key, Function<T, String> identity) {
    Map<String, Fields> seen = new HashMap<>();
    for (Entry<T> entry : entries) {
      String id = identity.apply(entry.value());
      Fields first = id.isEmpty() ? null : seen.putIfAbsent(id, entry.fields());
      if (first != null) {
        entry.fields().reject(key, "\"" + id + "\" is already on line " + first.line(key));
      }
    }
  }
}
