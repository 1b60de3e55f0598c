--liquibase formatted sql

--changeset lintel:members-1
create table memberships (
  tenant_id   uuid not null references tenants,
  -- No foreign key: until someone accepts it is a random id, whether or not they have an account.
  user_id     uuid not null,
  status      text not null check (status in ('pending', 'active', 'suspended', 'cancelled')),
  roles       text[] not null,
  attributes  jsonb not null,
  -- What the tenant supplied, and from the acceptance until the cancellation the account's own.
  email       text,
  given_name  text,
  family_name text,
  -- The same three in the form in which they are searched, or ''.
  email_key   text collate "C" not null,
  given_key   text collate "C" not null,
  family_key  text collate "C" not null,
  created_at  timestamptz not null,
  primary key (tenant_id, user_id)
);
create index memberships_by_user on memberships (user_id);
create index memberships_by_email on memberships (tenant_id, email_key, user_id);
create index memberships_by_given_name on memberships (tenant_id, given_key, user_id);
create index memberships_by_family_name on memberships (tenant_id, family_key, user_id);
create index memberships_of_owners on memberships (tenant_id) where 'owner' = any(roles);
create unique index memberships_pending on memberships (email_key, tenant_id) where status = 'pending';

create table profiles (
  tenant_id uuid not null,
  user_id   uuid not null,
  key       text not null,
  name      text not null,
  roles     text[] not null,
  status    text not null check (status in ('active', 'suspended')),
  primary key (tenant_id, user_id, key),
  foreign key (tenant_id, user_id) references memberships on update cascade on delete cascade
);

-- A role that is held for a time, or for one resource.
create table assignments (
  id            uuid primary key,
  tenant_id     uuid not null,
  user_id       uuid not null,
  -- Null for all of the member's profiles.
  profile       text,
  role          text not null,
  resource_type text,
  resource_id   text,
  starts_at     timestamptz,
  ends_at       timestamptz,
  unique nulls not distinct (tenant_id, user_id, profile, role, resource_type, resource_id, starts_at, ends_at),
  foreign key (tenant_id, user_id) references memberships on update cascade on delete cascade,
  foreign key (tenant_id, user_id, profile) references profiles on update cascade on delete cascade
);
create index assignments_by_tenant on assignments (tenant_id, id);

call wall_off('memberships');
call wall_off('profiles');
call wall_off('assignments');
-- A person reads their own in every tenant.
create policy of_person on memberships for select using (user_id = scoped_user());
create policy of_person on profiles for select using (user_id = scoped_user());
create policy of_person on assignments for select using (user_id = scoped_user());

--changeset lintel:members-2 splitStatements:false
-- What an active membership gives: its own roles, the profile's, and those assigned for the moment.
-- PostgreSQL folds this into the statement that calls it, which must have set the scope.
create function direct_roles(tenant uuid, person uuid, chosen text, moment timestamptz)
returns table (roles text[]) language sql stable as $$
  select m.roles || p.roles || array(
    select a.role from assignments a
    where a.tenant_id = tenant and a.user_id = person and a.resource_id is null
      and (a.profile is null or a.profile = chosen) and tstzrange(a.starts_at, a.ends_at) @> moment)
  from memberships m
  left join profiles p on p.tenant_id = tenant and p.user_id = person and p.key = chosen
  where m.tenant_id = tenant and m.user_id = person and m.status = 'active'
    and (chosen is null or p.status = 'active')
$$;

-- The roles that a person holds outright in a tenant and profile: the direct ones, and those that reach
-- down from an ancestor. Null if they cannot act there. It sets its own scope.
create function member_roles(tenant uuid, person uuid, chosen text, moment timestamptz) returns text[]
language plpgsql as $$
declare
  outer_scope text := current_setting('lintel.user_id', true);
  ignored     text;
  above       uuid[];
  held        text[];
  inherited   text[];
begin
  if tenant is null then
    return '{}';
  end if;
  ignored := set_config('lintel.user_id', person::text, true);
  select t.ancestors, (select roles from direct_roles(tenant, person, chosen, moment))
  into above, held
  from tenants t where t.id = tenant and t.status = 'active';
  if above <> '{}' and (chosen is null or held is not null) then
    select array_agg(role) into inherited
    from tenants a join memberships m on m.tenant_id = a.id, unnest(m.roles) role
    where a.id = any(above) and a.status = 'active' and m.user_id = person and m.status = 'active'
      and role = any(a.inherited_roles);
    held := held || inherited;
  end if;
  ignored := set_config('lintel.user_id', coalesce(outer_scope, ''), true);
  return held;
end
$$;

--changeset lintel:inherited-roles-1 splitStatements:false
-- The one rule for inheritance: the roles of a person that reach down from each of their tenants to
-- its descendants. PostgreSQL folds this into the statement that calls it, which must have set the scope.
create function inheritable_roles(person uuid) returns table (from_id uuid, from_slug text, role text)
language sql stable as $$
  select a.id, a.slug, held
  from memberships m join tenants a on a.id = m.tenant_id, unnest(m.roles) held
  where m.user_id = person and m.status = 'active' and a.status = 'active' and held = any(a.inherited_roles)
$$;

create or replace function member_roles(tenant uuid, person uuid, chosen text, moment timestamptz) returns text[]
language plpgsql as $$
declare
  outer_scope text := current_setting('lintel.user_id', true);
  ignored     text;
  above       uuid[];
  held        text[];
begin
  if tenant is null then
    return '{}';
  end if;
  ignored := set_config('lintel.user_id', person::text, true);
  select t.ancestors, (select roles from direct_roles(tenant, person, chosen, moment))
  into above, held
  from tenants t where t.id = tenant and t.status = 'active';
  if above <> '{}' and (chosen is null or held is not null) then
    held := held || (select array_agg(role) from inheritable_roles(person) where from_id = any(above));
  end if;
  ignored := set_config('lintel.user_id', coalesce(outer_scope, ''), true);
  return held;
end
$$;
