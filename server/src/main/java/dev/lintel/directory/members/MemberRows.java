package dev.lintel.directory.members;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.roles.RoleHolders;
import dev.lintel.directory.users.Names;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/**
 * The rows of memberships and profiles. It knows no rules, and must be used in the tenant's scope.
 */
@Component
final class MemberRows {
  static final String SELECT =
      """
      select m.*, (select coalesce(json_agg(p order by p.key collate "C"), '[]') from profiles p
        where p.tenant_id = m.tenant_id and p.user_id = m.user_id) as profiles
      from memberships m
      """;

  private record Flat(
      @JsonUnwrapped Member member, String emailKey, String givenKey, String familyKey) {}

  private record Invited(UUID userId, String inviter) {}

  private final Database database;
  private final Clock clock;

  MemberRows(Database database, Clock clock) {
    this.clock = clock;
    this.database = database;
  }

  Optional<Member> find(UUID tenantId, UUID userId) {
    return database.find(
        SELECT + "where tenant_id = ? and user_id = ?", MemberRows::member, tenantId, userId);
  }

  List<Member> withIds(UUID tenantId, Collection<UUID> userIds) {
    return database.list(
        SELECT + "where tenant_id = ? and user_id = any(?::uuid[])",
        MemberRows::member,
        tenantId,
        userIds);
  }

  /** Where an address has several, one that has joined comes first and a cancelled one last. */
  List<Member> withAddresses(UUID tenantId, Collection<String> emailKeys) {
    return database.list(
        SELECT
            + """
        where tenant_id = ? and email_key = any(?) and email_key <> ''
        order by status = 'cancelled', status = 'pending', created_at desc
        """,
        MemberRows::member,
        tenantId,
        emailKeys.stream().flatMap(key -> Names.spellings(key).stream()).toList());
  }

  /** Creates or replaces them, profiles aside. The actor becomes the inviter of what it offers. */
  void write(UUID tenantId, List<Members.Change> changes, Actor actor) {
    List<Flat> rows =
        changes.stream()
            .map(
                change -> {
                  Member member = change.after();
                  return new Flat(
                      member,
                      member.label().emailKey(),
                      MemberLabel.key(member.label().givenName()),
                      MemberLabel.key(member.label().familyName()));
                })
            .toList();
    database.update(
        """
        insert into memberships
          (tenant_id, user_id, status, roles, attributes, email, given_name, family_name, email_key, given_key, family_key, created_at)
        select ?, user_id, status, roles, attributes, email, given_name, family_name, email_key, given_key, family_key, created_at
        from jsonb_populate_recordset(null::memberships, ?::jsonb)
        on conflict (tenant_id, user_id) do update set
          (status, roles, attributes, email, given_name, family_name, email_key, given_key, family_key) =
          (excluded.status, excluded.roles, excluded.attributes, excluded.email, excluded.given_name,
           excluded.family_name, excluded.email_key, excluded.given_key, excluded.family_key)
        """,
        tenantId,
        Json.write(rows));
    List<Member> offered =
        changes.stream().filter(Members.Change::isOffer).map(Members.Change::after).toList();
    if (!offered.isEmpty()) {
      writeInviter(tenantId, offered, actor);
    }
  }

  /** A trigger deletes it once the membership is no longer pending. */
  void writeInviter(UUID tenantId, List<Member> pending, Actor actor) {
    List<Invited> rows =
        pending.stream()
            .map(
                member ->
                    new Invited(member.userId(), Json.write(new Inviter(actor, member.rank()))))
            .toList();
    database.update(
        """
        insert into membership_inviters
        select ?, user_id, inviter from jsonb_populate_recordset(null::membership_inviters, ?::jsonb)
        on conflict (tenant_id, user_id) do update set inviter = excluded.inviter
        """,
        tenantId,
        Json.write(rows));
  }

  void writeProfiles(UUID tenantId, Member member) {
    List<Profile> profiles = member.access().profiles();
    database.update(
        "delete from profiles where tenant_id = ? and user_id = ? and key <> all(?)",
        tenantId,
        member.userId(),
        profiles.stream().map(Profile::key).toList());
    database.update(
        """
        insert into profiles select ?, ?, key, name, roles, status from jsonb_populate_recordset(null::profiles, ?::jsonb)
        on conflict (tenant_id, user_id, key) do update set (name, roles, status) = (excluded.name, excluded.roles, excluded.status)
        """,
        tenantId,
        member.userId(),
        Json.write(profiles));
  }

  /** What belongs to the membership follows by its foreign key. */
  void rename(UUID tenantId, UUID from, UUID to) {
    database.update(
        "update memberships set user_id = ? where tenant_id = ? and user_id = ?",
        to,
        tenantId,
        from);
  }

  void relabel(UUID tenantId, UUID userId, MemberLabel label) {
    database.update(
        """
        update memberships set email = ?, given_name = ?, family_name = ?, email_key = ?, given_key = ?, family_key = ?
        where tenant_id = ? and user_id = ?
        """,
        label.email(),
        label.givenName(),
        label.familyName(),
        label.emailKey(),
        MemberLabel.key(label.givenName()),
        MemberLabel.key(label.familyName()),
        tenantId,
        userId);
  }

  void delete(UUID tenantId, List<UUID> userIds) {
    database.update(
        "delete from memberships where tenant_id = ? and user_id = any(?::uuid[])",
        tenantId,
        userIds);
  }

  /** Those that the other member has already stay behind. */
  void moveAssignments(UUID tenantId, UUID from, UUID to) {
    database.update(
        """
        update assignments a set user_id = ? where tenant_id = ? and user_id = ? and not exists (
          select from assignments b where b.tenant_id = a.tenant_id and b.user_id = ?
            and (b.profile, b.role, b.resource_type, b.resource_id, b.starts_at, b.ends_at)
              is not distinct from (a.profile, a.role, a.resource_type, a.resource_id, a.starts_at, a.ends_at))
        """,
        to,
        tenantId,
        from,
        to);
  }

  int countNotCancelled(UUID tenantId) {
    return database
        .list(
            "select count(*)::int from memberships where tenant_id = ? and status <> 'cancelled'",
            row -> row.number("count"),
            tenantId)
        .get(0);
  }

  /** Someone else who is an owner in every profile, and can sign in. */
  boolean hasOwnerBesides(UUID tenantId, UUID userId) {
    return database.exists(
        """
        select from memberships m join users u on u.id = m.user_id and u.status = 'active' and coalesce(u.valid_until > ?, true)
        where tenant_id = ? and user_id <> ? and m.status = 'active' and 'owner' = any(m.roles) limit 1
        """,
        clock.instant(),
        tenantId,
        userId);
  }

  @Bean
  static RoleHolders holdingMembers() {
    return new RoleHolders(
        "a member",
        """
        select tenant_id, roles from memberships where status <> 'cancelled'
        union all select tenant_id, roles from profiles
        union all select tenant_id, array[role] from assignments
        """);
  }

  static Member member(Row row) {
    return new Member(
        row.id("user_id"),
        label(row),
        row.text("status"),
        new MemberAccess(
            row.texts("roles"),
            new FreeData(row.text("attributes")),
            List.of(row.json("profiles", Profile[].class))),
        row.time("created_at"));
  }

  static MemberLabel label(Row row) {
    return new MemberLabel(
        row.optionalText("email"), row.optionalText("given_name"), row.optionalText("family_name"));
  }
}
