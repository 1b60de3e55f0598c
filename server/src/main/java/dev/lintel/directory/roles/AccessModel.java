package dev.lintel.directory.roles;

import dev.lintel.base.api.Confinement;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The roles and the catalogue that hold in one tenant, or outside any, and what follows from them.
 */
public record AccessModel(Layer installation, Layer tenant) {
  /**
   * One permission as a role gives it.
   *
   * @param role the one that is held, which may have it from one that it includes
   */
  public record Grant(String permission, String role, @Nullable String condition) {}

  /** The fields of one entity that someone may see, and may change. */
  public record FieldAccess(List<String> readableFields, List<String> writableFields) {}

  /**
   * If the operator has since declared a role or entity with a tenant's key, the tenant keeps its
   * own.
   */
  public Optional<Role> role(String key) {
    return Optional.ofNullable(tenant.roles().getOrDefault(key, installation.roles().get(key)));
  }

  public Stream<Role> roles() {
    return Stream.concat(
        installation.roles().values().stream()
            .filter(role -> !tenant.roles().containsKey(role.key())),
        tenant.roles().values().stream());
  }

  public Optional<Entity> entity(String key) {
    return Optional.ofNullable(
        tenant.entities().getOrDefault(key, installation.entities().get(key)));
  }

  public Stream<Entity> entities() {
    return Stream.concat(
        installation.entities().values().stream()
            .filter(entity -> !tenant.entities().containsKey(entity.key())),
        tenant.entities().values().stream());
  }

  /**
   * Those of a person's installation-wide roles that count in a sign-in. A confined one has only
   * the default ones.
   */
  public List<String> installationWideRoles(List<String> held, Confinement confinement) {
    return confinement.isConfined()
        ? roles().filter(Role::defaultAtRegistration).map(Role::key).filter(held::contains).toList()
        : held;
  }

  /** What the roles allow outright, sorted. This is all that a token ever says. */
  public List<String> permissionsOf(Collection<String> roles) {
    return effective(
        grantsOf(roles).filter(grant -> grant.condition() == null).map(Grant::permission));
  }

  /**
   * With the reads that writes imply. A role that several include counts once, for the first of
   * them.
   */
  public Stream<Grant> grantsOf(Collection<String> roles) {
    return reached(roles).entrySet().stream()
        .flatMap(
            reached ->
                role(reached.getKey()).stream()
                    .flatMap(
                        role ->
                            Stream.concat(
                                grants(role.permissions(), reached.getValue(), null),
                                role.grants().stream()
                                    .flatMap(
                                        grant ->
                                            grants(
                                                grant.permissions(),
                                                reached.getValue(),
                                                grant.condition())))));
  }

  /** Leaves out each action that lacks a field group, and whatever its entity no longer has. */
  public List<String> effective(Stream<String> granted) {
    Set<String> held = granted.collect(Collectors.toCollection(TreeSet::new));
    Map<String, Set<String>> declared = new HashMap<>();
    return held.stream()
        .filter(
            permission ->
                entity(Permission.entity(permission))
                    .map(
                        entity ->
                            declared
                                    .computeIfAbsent(
                                        entity.key(), key -> Set.copyOf(entity.permissions()))
                                    .contains(permission)
                                && held.containsAll(entity.requiredFor(permission)))
                    .orElse(true))
        .toList();
  }

  public List<String> requiredFor(String permission) {
    return entity(Permission.entity(permission))
        .map(entity -> entity.requiredFor(permission))
        .orElse(List.of());
  }

  public FieldAccess fields(String entity, Collection<String> permissions) {
    return new FieldAccess(
        fields(entity, permissions, Permission.READ),
        fields(entity, permissions, Permission.WRITE));
  }

  /**
   * The roles and all that they include at any depth, each with the one that it is reached from.
   */
  Map<String, String> reached(Collection<String> roles) {
    Map<String, String> through = new LinkedHashMap<>();
    roles.forEach(held -> through.put(held, held));
    Deque<String> open = new ArrayDeque<>(through.keySet());
    while (!open.isEmpty()) {
      String including = open.remove();
      role(including).map(Role::includes).orElse(List.of()).stream()
          .filter(key -> through.putIfAbsent(key, through.get(including)) == null)
          .forEach(open::add);
    }
    return through;
  }

  private List<String> fields(String entity, Collection<String> permissions, String level) {
    return permissions.stream()
        .filter(permission -> permission.startsWith(entity + ".") && permission.endsWith(level))
        .map(
            permission ->
                permission.substring(entity.length() + 1, permission.length() - level.length()))
        .flatMap(group -> fieldsOf(entity, group))
        .sorted()
        .toList();
  }

  /** Without a catalogue, a group stands for one field of the same name. */
  private Stream<String> fieldsOf(String entity, String group) {
    Stream<String> declared =
        entity(entity)
            .map(
                found ->
                    found.fieldGroups().stream()
                        .filter(each -> each.key().equals(group))
                        .flatMap(each -> each.fields().stream()))
            .orElseGet(() -> Stream.of(group));
    // If the operator later declares a field of the same name, its group counts and not the
    // tenant's.
    Stream<String> custom =
        tenant.customFields().values().stream()
            .filter(field -> field.entity().equals(entity) && field.fieldGroup().equals(group))
            .map(CustomField::key)
            .filter(field -> entity(entity).filter(found -> found.hasField(field)).isEmpty());
    return Stream.concat(declared, custom);
  }

  private static Stream<Grant> grants(
      List<String> permissions, String role, @Nullable String condition) {
    return permissions.stream()
        .flatMap(Permission::withImplied)
        .map(permission -> new Grant(permission, role, condition));
  }
}
