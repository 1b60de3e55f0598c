--liquibase formatted sql

--changeset lintel:tenants-1
create table tenants (
  id         uuid primary key,
  slug       text not null unique,
  name       text not null,
  status     text not null check (status in ('active', 'suspended')),
  created_at timestamptz not null,
  -- How its people may sign in.
  policy     jsonb not null
);

create table memberships (
  tenant_id  uuid not null references tenants,
  user_id    uuid not null references users,
  roles      text[] not null,
  status     text not null check (status in ('active', 'suspended')),
  created_at timestamptz not null,
  primary key (tenant_id, user_id)
);
create index memberships_by_user on memberships (user_id);

create table profiles (
  tenant_id uuid not null,
  user_id   uuid not null,
  key       text not null,
  name      text not null,
  roles     text[] not null,
  status    text not null check (status in ('active', 'suspended')),
  primary key (tenant_id, user_id, key),
  foreign key (tenant_id, user_id) references memberships
);

-- A tenant reads and writes its own rows; a person reads theirs in every tenant.
alter table memberships enable row level security, force row level security;
create policy of_tenant on memberships using (tenant_id = scoped_tenant());
create policy of_person on memberships for select using (user_id = scoped_user());

alter table profiles enable row level security, force row level security;
create policy of_tenant on profiles using (tenant_id = scoped_tenant());
create policy of_person on profiles for select using (user_id = scoped_user());

--changeset lintel:tenants-2 splitStatements:false
-- A person's roles in a tenant and profile, or null unless tenant, membership and profile are all
-- active. It sets its own scope, so that a refresh or an introspection needs a single statement.
create function member_roles(tenant uuid, person uuid, profile text) returns text[]
language plpgsql as $$
declare
  outer_scope text := current_setting('lintel.tenant_id', true);
  ignored     text;
  held        text[];
begin
  if tenant is null then
    return '{}';
  end if;
  ignored := set_config('lintel.tenant_id', tenant::text, true);
  select m.roles || coalesce(p.roles, '{}') into held
  from memberships m
  join tenants t on t.id = m.tenant_id and t.status = 'active'
  left join profiles p on p.tenant_id = m.tenant_id and p.user_id = m.user_id and p.key = profile
  where m.tenant_id = tenant and m.user_id = person and m.status = 'active'
    and (profile is null or p.status = 'active');
  ignored := set_config('lintel.tenant_id', coalesce(outer_scope, ''), true);
  return held;
end
$$;
