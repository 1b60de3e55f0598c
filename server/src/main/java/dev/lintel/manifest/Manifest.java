package dev.lintel.manifest;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.access.Role;
import dev.lintel.accounts.Account;
import dev.lintel.accounts.Attribute;
import dev.lintel.accounts.FirstPassword;
import dev.lintel.accounts.Names;
import dev.lintel.accounts.Person;
import dev.lintel.clients.Registration;
import dev.lintel.legal.Document;
import dev.lintel.platform.Fields;
import dev.lintel.platform.Formats;
import dev.lintel.platform.Input;
import dev.lintel.platform.Mistakes;
import dev.lintel.platform.Policy;
import dev.lintel.platform.Secret;
import dev.lintel.platform.TextFile;
import dev.lintel.tenants.Profile;
import dev.lintel.tenants.Tenant;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A manifest that has been read. Its mistakes are told when it is applied, all together. */
public final class Manifest {
  private static final int MAX_MEGABYTES = 5;

  private final String name;
  final Mistakes mistakes;
  final List<Entry<Registration>> clients = new ArrayList<>();
  final List<Entry<Role>> roles = new ArrayList<>();
  final List<Entry<Entry.Organisation>> tenants = new ArrayList<>();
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
    roles.addAll(entries(fields, "roles", Role::read));
    tenants.addAll(entries(fields, "tenants", Manifest::tenant));
    users.addAll(entries(fields, "users", Manifest::user));
    unique(clients, "client_id", registration -> registration.client().clientId());
    documents.addAll(entries(fields, "legal_documents", Document::read));
    attributes.addAll(entries(fields, "attributes", Attribute::read));
    unique(documents, "version", Document::key);
    unique(attributes, "key", Attribute::key);
    unique(
        users,
        "phone_number",
        user ->
            user.person().phoneNumberVerified()
                ? requireNonNullElse(user.person().phoneNumber(), "")
                : "");
    unique(roles, "key", Role::key);
    unique(tenants, "slug", Entry.Organisation::slug);
    unique(users, "email", user -> Names.key(requireNonNullElse(user.person().email(), "")));
    unique(users, "username", user -> Names.key(requireNonNullElse(user.person().username(), "")));
    return this;
  }

  private static Entry.Organisation tenant(Fields fields) {
    String slug = fields.required("slug", Formats.KEY);
    return new Entry.Organisation(
        slug,
        fields.optional("name", Formats.NAME).orElse(slug),
        Policy.read(fields),
        status(fields));
  }

  private static Entry.User user(Fields fields) {
    List<Entry<Entry.Member>> memberships = entries(fields, "memberships", Manifest::member);
    unique(memberships, "tenant", Entry.Member::tenant);
    fields.postpone("attributes");
    return new Entry.User(
        Person.read(fields),
        FirstPassword.read(fields),
        fields.optional("valid_until", Formats::time),
        fields.optional("status", Account.STATUS).orElse(null),
        memberships);
  }

  private static Entry.Member member(Fields fields) {
    List<Entry<Entry.Capacity>> profiles = entries(fields, "profiles", Manifest::profile);
    unique(profiles, "key", capacity -> capacity.profile().key());
    return new Entry.Member(
        fields.required("tenant", Formats.KEY),
        fields.has("roles") ? fields.list("roles", Formats.KEY) : List.of("member"),
        status(fields),
        profiles);
  }

  private static Entry.Capacity profile(Fields fields) {
    String key = fields.required("key", Formats.KEY);
    String name = fields.optional("name", Formats.NAME).orElse(key);
    return new Entry.Capacity(
        new Profile(key, name, fields.list("roles", Formats.KEY)), status(fields));
  }

  private static @Nullable String status(Fields fields) {
    return fields.optional("status", Tenant.STATUS).orElse(null);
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
