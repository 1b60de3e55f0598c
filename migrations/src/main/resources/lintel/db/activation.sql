--liquibase formatted sql

--changeset lintel:activation-1
create table access_codes (
  id          uuid primary key,
  tenant_id   uuid not null references tenants,
  batch_id    uuid not null,
  digest      text not null unique,
  -- Its last characters, by which it is known in a list.
  hint        text not null,
  terms       jsonb not null,
  status      text not null check (status in ('unused', 'used', 'revoked')),
  created_at  timestamptz not null
);
create index access_codes_by_tenant on access_codes (tenant_id, id);
create index access_codes_by_batch on access_codes (batch_id, id);

create table cycles (
  id         uuid primary key,
  tenant_id  uuid not null references tenants,
  user_id    uuid not null references users,
  code_id    uuid not null unique references access_codes,
  plan       text not null,
  "group"    text,
  cohort     text,
  region     text,
  started_at timestamptz not null,
  ends_at    timestamptz not null
);
create index cycles_by_user on cycles (user_id, tenant_id, ends_at);

call wall_off('access_codes');
call wall_off('cycles');
create policy of_person on cycles for select using (user_id = scoped_user());

-- Spares every other tenant's refreshes the look for a cycle.
alter table tenants add column has_cycles boolean not null default false;

--changeset lintel:activation-2 splitStatements:false
-- Like member_roles, it sets its own scope.
create function running_cycle(tenant uuid, person uuid, moment timestamptz) returns json
language plpgsql as $$
declare
  outer_scope text := current_setting('lintel.user_id', true);
  ignored     text;
  cycle       json;
begin
  ignored := set_config('lintel.user_id', person::text, true);
  select to_json(c) into cycle from cycles c
  where c.user_id = person and c.tenant_id = tenant and c.ends_at > moment;
  ignored := set_config('lintel.user_id', coalesce(outer_scope, ''), true);
  return cycle;
end
$$;

--changeset lintel:activation-3 splitStatements:false
-- The active members who ended their membership themselves, and so may come back with a code.
create table memberships_left_freely (
  tenant_id uuid not null,
  user_id   uuid not null,
  primary key (tenant_id, user_id),
  foreign key (tenant_id, user_id) references memberships on update cascade on delete cascade
);
call wall_off('memberships_left_freely');

-- Joining again ends that, on a node of release 1 too. It runs as the owner, like forget_inviter.
do $do$
begin
  execute format($function$
    create function forget_leaving() returns trigger language plpgsql
      security definer set search_path = %I, pg_temp as $$
    begin
      delete from memberships_left_freely where tenant_id = new.tenant_id and user_id = new.user_id;
      return null;
    end
    $$
  $function$, current_schema);
end
$do$;
create trigger forget_leaving after update of status on memberships for each row
  when (old.status in ('cancelled', 'pending') and new.status in ('active', 'suspended'))
  execute function forget_leaving();

-- For those that have ended already, the trail tells. Whoever it no longer knows needs an invitation.
do $$
declare
  tenant uuid;
begin
  for tenant in select id from tenants loop
    perform set_config('lintel.tenant_id', tenant::text, true);
    insert into memberships_left_freely select m.tenant_id, m.user_id from memberships m
    where m.tenant_id = tenant and m.status in ('cancelled', 'pending') and (
      select e.actor_type = 'user' and e.actor_id = m.user_id::text and e.details #>> '{before,status}' = 'active'
      from audit_events e
      where e.resource_id = m.user_id::text and e.tenant_id = tenant and e.source = 'lintel'
        and e.action = 'membership.updated' and e.details #>> '{before,status}' in ('active', 'suspended')
      order by e.id desc limit 1)
    on conflict do nothing;
  end loop;
  perform set_config('lintel.tenant_id', '', true);
end
$$;
