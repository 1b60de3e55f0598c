--liquibase formatted sql

--changeset lintel:platform-1
-- For searching within names. It comes with PostgreSQL, and a database's owner may create it.
create extension if not exists pg_trgm;

-- Nodes poll this to learn that something they cache has changed.
create table revisions (
  topic    text primary key,
  revision bigint not null
);

-- How often something has happened in a window of time. The key is a keyed digest.
create table limits (
  key        text primary key,
  count      integer not null,
  expires_at timestamptz not null
);
create index limits_by_expiry on limits (expires_at);

-- Whose rows the transaction may see, for row-level security. Null until it says so.
create function scoped_tenant() returns uuid language sql stable
  return nullif(current_setting('lintel.tenant_id', true), '')::uuid;
create function scoped_user() returns uuid language sql stable
  return nullif(current_setting('lintel.user_id', true), '')::uuid;
create function all_tenants() returns boolean language sql stable
  return coalesce(current_setting('lintel.all_tenants', true), '') = 'on';

--changeset lintel:platform-2 splitStatements:false
-- Puts a table under row-level security: a transaction has the rows of the tenant that it has
-- named, and reads others only if it has asked to look across tenants.
create procedure wall_off(tenant_table regclass) language plpgsql as $$
begin
  execute format('alter table %s enable row level security, force row level security', tenant_table);
  execute format('create policy of_tenant on %s using (tenant_id = scoped_tenant())', tenant_table);
  execute format('create policy across_tenants on %s for select using (all_tenants())', tenant_table);
end
$$;

--changeset lintel:platform-3
create function in_job() returns boolean language sql stable
  return coalesce(current_setting('lintel.in_job', true), '') = 'on';

-- Release 1 sets no scope for deliveries and figures. Its nodes may have any application_name, so
-- it is the later ones that mark theirs. Once release 1 need not serve on this schema, drop this
-- function with "cascade", which takes its policies along.
create function may_be_release_1() returns boolean language sql stable
  return not starts_with(current_setting('application_name'), 'lintel (scoped)');

--changeset lintel:platform-4 splitStatements:false
-- Like wall_off, for a table that jobs fill and empty for all tenants at once. It locks the table,
-- so give each call its own changeset: a node that is serving may hold one and want the next.
create procedure wall_off_for_jobs(tenant_table regclass, is_own text) language plpgsql as $$
begin
  execute format('alter table %s enable row level security, force row level security', tenant_table);
  execute format('create policy of_tenant on %s using (%s)', tenant_table, is_own);
  execute format('create policy across_tenants on %s for select using (all_tenants())', tenant_table);
  execute format('create policy of_jobs on %s using (in_job())', tenant_table);
  execute format('create policy of_release_1 on %s using (may_be_release_1() and scoped_tenant() is null)', tenant_table);
end
$$;
