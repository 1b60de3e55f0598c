package dev.lintel.base.db;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/** Finds the rights by which the server's role could get past row security or alter the trail. */
public final class RoleRights {
  /**
   * Each such right with its holder, of which PUBLIC is 0. Any membership counts, inherited or not,
   * since SET ROLE leads to the same. The rights on the trail are those that privileges.sql omits.
   */
  private static final String EXCESS =
      """
      with harms as (
        select 'do anything' as anything, 'bypass row-level security' as bypass, 'alter the audit trail' as trail),
      here as (select relnamespace as schema from pg_class where oid = 'audit_events'::regclass),
      granted as (
        select relname, (aclexplode(relacl)).*, relowner from pg_class, here where relnamespace = schema
        union all
        select relname, (aclexplode(attacl)).*, relowner
        from pg_class join pg_attribute on attrelid = oid, here where relnamespace = schema and not attisdropped),
      rights (holder, harm, cause) as (
        select oid, anything, 'SUPERUSER' from pg_roles, harms where rolsuper
        union select oid, bypass, 'BYPASSRLS' from pg_roles, harms where rolbypassrls
        -- Until PostgreSQL 16 it lets a role join any other.
        union select oid, anything, 'CREATEROLE' from pg_roles, harms
          where rolcreaterole and current_setting('server_version_num')::int < 160000
        union select member, case when rolname = 'pg_write_all_data' then trail else anything end, 'member of ' || rolname
          from pg_auth_members join pg_roles r on r.oid = roleid, harms
          where rolname in ('pg_write_all_data', 'pg_write_server_files', 'pg_execute_server_program')
        union select datdba, trail, 'owner of the database' from pg_database, harms where datname = current_database()
        union select nspowner, trail, 'owner of the schema' from pg_namespace, here, harms
          where oid = schema and nspowner <> 'pg_database_owner'::regrole
        union select relowner, case when starts_with(relname, 'audit_') then trail else bypass end, 'owner of tables'
          from pg_class, here, harms where relnamespace = schema and (relrowsecurity or starts_with(relname, 'audit_'))
        union select proowner, case when prosecdef then trail else bypass end, 'owner of functions'
          from pg_proc p, here, harms where pronamespace = schema
            and not exists (select from pg_depend where classid = 'pg_proc'::regclass and objid = p.oid and deptype = 'e')
        union select grantee, trail, privilege_type || ' on ' || relname from granted, harms
          where starts_with(relname, 'audit_') and grantee <> relowner
            and privilege_type in ('INSERT', 'UPDATE', 'DELETE', 'TRUNCATE', 'TRIGGER')
            and (relname, privilege_type) not in (('audit_events', 'INSERT'), ('audit_links', 'INSERT'),
              ('audit_outbox', 'DELETE'), ('audit_head', 'INSERT'), ('audit_head', 'UPDATE')))
      select me.rolname, harm, string_agg(cause || case holder when me.oid then '' when 0 then ', granted to PUBLIC'
        else ', through ' || holder::regrole end, '; ' order by cause, holder) as causes
      from rights, pg_roles me
      where me.rolname = session_user and case
        -- A superuser counts as a member of every role.
        when me.rolsuper then holder = me.oid and cause = 'SUPERUSER'
        else holder = 0 or pg_has_role(me.oid, holder, 'member') end
      group by 1, 2 order by 2
      """;

  private record Excess(String role, String harm, String causes) {}

  private RoleRights() {}

  /** What the role may do that it should not, and how to mend it. */
  public static Optional<String> warning(Database database) {
    List<Excess> found =
        database.list(
            EXCESS, row -> new Excess(row.text("rolname"), row.text("harm"), row.text("causes")));
    if (found.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        """
        The database role "%s", which the server runs as, %s. Take these rights away, or make a \
        role without them by CREATE ROLE in SQL, not in a provider's console. Name that role in \
        LINTEL_DATABASE_URL and the tables' owner in LINTEL_DATABASE_OWNER_URL, run \
        "lintel migrate", and restart.\
        """
            .formatted(
                found.get(0).role(),
                found.stream()
                    .map(each -> "can " + each.harm() + " (" + each.causes() + ")")
                    .collect(joining(" and "))));
  }

  public static void logWarning(Database database) {
    warning(database).ifPresent(LoggerFactory.getLogger(RoleRights.class)::warn);
  }
}
