package dev.lintel.directory.members;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import dev.lintel.directory.users.Directory;
import dev.lintel.directory.users.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.stereotype.Service;

/** Lists a tenant's members. */
@Service
public final class MemberLists {
  /** The roles that someone has here because they have them in an ancestor. */
  record InheritingMember(
      UUID userId, @JsonUnwrapped MemberLabel label, List<String> roles, String inheritedFrom) {}

  /** Each word of a {@code search} must begin the address or one of the names. */
  record Filter(
      List<String> search, Optional<String> email, Optional<String> status, Optional<String> role) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("q", Names::searchWords).orElse(List.of()),
          fields.optional("email", Formats.line(Names.MAX_LENGTH)).map(Names::key),
          fields.optional("status", Member.STATUS),
          fields.optional("role", Formats.KEY));
    }
  }

  private final Database database;
  private final Tenants tenants;

  MemberLists(Database database, Tenants tenants) {
    this.database = database;
    this.tenants = tenants;
  }

  /**
   * Sorted by address. A search is sorted by id instead, because its matches are spread evenly over
   * the ids and a page is found quickly.
   */
  Listing<Member> page(UUID tenantId, Filter filter, Paging paging) {
    Where where =
        matching(tenantId, filter.search())
            .andIfPresent("email_key = any(?)", filter.email().map(Names::spellings))
            .andIfPresent("status = ?", filter.status())
            .andIfPresent("? = any(roles)", filter.role());
    if (!filter.search().isEmpty()) {
      return paging.page(
          list(
              tenantId,
              where.andIfPresent("user_id > ?", paging.afterId()),
              "user_id",
              paging.rowsNeeded())
              .stream(),
          Member::userId);
    }
    paging
        .after(MemberLists::position)
        .ifPresent(
            last -> where.and("(email_key, user_id) > (?, ?)", last.getValue(), last.getKey()));
    return paging.page(
        list(tenantId, where, "email_key, user_id", paging.rowsNeeded()).stream(),
        member -> member.userId() + " " + member.label().emailKey());
  }

  /** All of them, by address, without holding a connection for long. */
  public Stream<Member> all(UUID tenantId) {
    int size = 500;
    Function<Where, List<Member>> page =
        where -> list(tenantId, where.and("tenant_id = ?", tenantId), "email_key, user_id", size);
    return Stream.iterate(
            page.apply(new Where()),
            members -> !members.isEmpty(),
            members -> {
              Member last = members.get(members.size() - 1);
              return page.apply(
                  new Where()
                      .and(
                          "(email_key, user_id) > (?, ?)", last.label().emailKey(), last.userId()));
            })
        .flatMap(List::stream);
  }

  Listing<InheritingMember> inheritingMembers(UUID tenantId, Paging paging) {
    UUID from = paging.after(MemberLists::position).map(Map.Entry::getKey).orElse(new UUID(0, 0));
    Stream<InheritingMember> inheritingMembers =
        tenants.get(tenantId).ancestors().stream()
            .map(tenants::get)
            .filter(Tenant::isActive)
            .flatMap(
                ancestor ->
                    database
                        .inTenant(
                            ancestor.id(),
                            () ->
                                database.list(
"""
select m.*, passed.roles as inherited from memberships m,
  lateral (select array_agg(role) as roles from inheritable_roles(m.user_id) where from_id = m.tenant_id) passed
where m.tenant_id = ? and m.roles && ?::text[] and passed.roles is not null and m.user_id >= ?
order by m.user_id limit ?
""",
                                    row ->
                                        new InheritingMember(
                                            row.id("user_id"),
                                            MemberRows.label(row),
                                            row.texts("inherited"),
                                            ancestor.slug()),
                                    ancestor.id(),
                                    ancestor.details().inheritedRoles(),
                                    from,
                                    paging.rowsNeeded() + 1))
                        .stream());
    return paging.sorted(
        inheritingMembers, member -> member.userId() + " " + member.inheritedFrom());
  }

  /**
   * The tenant's memberships that a search finds. One word is left to the planner, which can stop
   * early if it is common.
   */
  public static Where matching(UUID tenantId, List<String> search) {
    String[] columns = {"email_key", "given_key", "family_key"};
    Where where = new Where().and("tenant_id = ?", tenantId);
    List<String> words = Directory.afterAddresses(where, search);
    return words.size() < 2
        ? where.andEachBegins(words, columns)
        : where.andEachBeginsIn(
            "memberships", "user_id", new Where().and("tenant_id = ?", tenantId), words, columns);
  }

  private List<Member> list(UUID tenantId, Where where, String order, int limit) {
    return database.inTenant(
        tenantId, () -> where.list(database, MemberRows.SELECT, order, limit, MemberRows::member));
  }

  /** An id, and the text after it. */
  private static Map.Entry<UUID, String> position(String cursor) {
    String[] parts = cursor.split(" ", 2);
    return Map.entry(Formats.ID.apply(parts[0]), parts.length == 2 ? parts[1] : "");
  }
}
