package dev.lintel.directory.members;

import dev.lintel.base.api.Confinement;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.FreeData;
import dev.lintel.directory.roles.AccessModel;
import dev.lintel.directory.roles.AccessModels;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.TenantContext;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Account;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Where one person can act, and as what. The rules are {@code member_roles} and {@code
 * inheritable_roles} in the schema.
 */
@Service
public final class Memberships {
  /**
   * A longer list would make the tenant picker useless. An app can still ask for any other tenant
   * by name.
   */
  private static final int MOST_INHERITED = 200;

  private static final Comparator<Membership> BY_NAME =
      Comparator.comparing(
              (Membership membership) -> membership.tenant().name(), String.CASE_INSENSITIVE_ORDER)
          .thenComparing(membership -> membership.tenant().slug());

  /**
   * What an access decision needs to know of a person in one tenant and profile.
   *
   * @param roles those held outright
   */
  public record HeldRoles(List<String> roles, List<Assignment> forResources, FreeData attributes) {}

  private record Inheritable(UUID fromId, Membership.Inherited role) {}

  private final Database database;
  private final Clock clock;
  private final AccessModels accessModels;

  Memberships(Database database, Clock clock, AccessModels accessModels) {
    this.database = database;
    this.clock = clock;
    this.accessModels = accessModels;
  }

  /** By name. With a slug, that tenant alone. */
  public List<Membership> activeFor(UUID userId, @Nullable String slug) {
    return database.ofPerson(
        userId,
        () -> {
          List<Membership> own = direct(userId);
          List<Inheritable> inheritable = own.isEmpty() ? List.of() : inheritable(userId);
          Map<String, Membership> bySlug = new HashMap<>();
          own.forEach(membership -> bySlug.put(membership.tenant().slug(), membership));
          for (Tenant descendant : descendants(inheritable, slug)) {
            bySlug.putIfAbsent(
                descendant.slug(), new Membership(descendant, List.of(), List.of(), List.of()));
          }
          return bySlug.values().stream()
              .filter(membership -> slug == null || membership.tenant().slug().equals(slug))
              .map(membership -> inheriting(membership, inheritable))
              .sorted(BY_NAME)
              .toList();
        });
  }

  /** Those that a sign-in may see. */
  public List<Membership> activeFor(UUID userId, @Nullable String slug, Confinement confinement) {
    // Each allowed tenant is looked up by itself, since the full list is cut off and might not
    // have it.
    return confinement.tenants() == null
        ? activeFor(userId, slug)
        : confinement.tenants().stream()
            .distinct()
            .filter(each -> slug == null || slug.equals(each))
            .flatMap(each -> activeFor(userId, each).stream())
            .sorted(BY_NAME)
            .toList();
  }

  /** The tenants in which they have a membership of any status, by id. */
  public List<UUID> tenantsOf(UUID userId) {
    return database.ofPerson(
        userId,
        () ->
            database.list(
                "select tenant_id from memberships where user_id = ? order by tenant_id",
                row -> row.id("tenant_id"),
                userId));
  }

  public List<String> installationWideRoles(UUID userId) {
    return database
        .find("select roles from users where id = ?", row -> row.texts("roles"), userId)
        .orElse(List.of());
  }

  /** Empty unless the person can act there now. */
  public Optional<HeldRoles> heldRoles(
      UUID userId, TenantContext tenantContext, Confinement confinement) {
    Instant now = clock.instant();
    AccessModel rules = accessModels.of(null);
    return database
        .ofPerson(
            userId,
            () ->
                database.find(
                    """
        select u.roles as own, member_roles(?, u.id, ?, ?) as held, coalesce(m.attributes, '{}') as attributes,
          (select coalesce(json_agg(a), '[]') from assignments a
           where a.tenant_id = m.tenant_id and a.user_id = u.id and a.resource_id is not null
             and (a.profile is null or a.profile = ?) and tstzrange(a.starts_at, a.ends_at) @> ?::timestamptz) as assignments
        from users u left join memberships m on m.tenant_id = ? and m.user_id = u.id and m.status = 'active'
        where u.id = ? and
        """
                        + Account.ACTIVE_SQL,
                    row ->
                        Optional.ofNullable(row.optionalTexts("held"))
                            .map(
                                held ->
                                    new HeldRoles(
                                        Stream.concat(
                                                held.stream(),
                                                rules
                                                    .installationWideRoles(
                                                        row.texts("own"), confinement)
                                                    .stream())
                                            .distinct()
                                            .toList(),
                                        List.of(row.json("assignments", Assignment[].class)),
                                        new FreeData(row.text("attributes")))),
                    tenantContext.tenantId(),
                    tenantContext.profile(),
                    now,
                    tenantContext.profile(),
                    now,
                    tenantContext.tenantId(),
                    userId,
                    now))
        .flatMap(Function.identity());
  }

  private List<Membership> direct(UUID userId) {
    return database.list(
        """
        select t.*, m.roles,
          (select coalesce(json_agg(p order by lower(p.name), p.key), '[]') from profiles p
           where p.tenant_id = m.tenant_id and p.user_id = m.user_id and p.status = 'active') as profiles
        from memberships m join tenants t on t.id = m.tenant_id
        where m.user_id = ? and m.status = 'active' and t.status = 'active'
        """,
        row ->
            new Membership(
                Tenants.tenant(row),
                row.texts("roles"),
                List.of(),
                List.of(row.json("profiles", Profile[].class))),
        userId);
  }

  private List<Inheritable> inheritable(UUID userId) {
    return database.list(
        "select * from inheritable_roles(?)",
        row ->
            new Inheritable(
                row.id("from_id"),
                new Membership.Inherited(row.text("role"), row.text("from_slug"))),
        userId);
  }

  private List<Tenant> descendants(List<Inheritable> inheritable, @Nullable String slug) {
    List<UUID> roots = inheritable.stream().map(Inheritable::fromId).distinct().toList();
    return roots.isEmpty()
        ? List.of()
        : database.list(
            """
        select * from tenants where ancestors && ?::uuid[] and status = 'active' and slug = coalesce(?, slug)
        order by cardinality(ancestors), slug limit ?
        """,
            Tenants::tenant,
            roots,
            slug,
            MOST_INHERITED);
  }

  private static Membership inheriting(Membership here, List<Inheritable> inheritable) {
    List<Membership.Inherited> inherited =
        inheritable.stream()
            .filter(each -> here.tenant().ancestors().contains(each.fromId()))
            .map(Inheritable::role)
            .toList();
    return new Membership(
        here.tenant(),
        Stream.concat(here.roles().stream(), inherited.stream().map(Membership.Inherited::role))
            .distinct()
            .toList(),
        inherited,
        here.profiles());
  }
}
