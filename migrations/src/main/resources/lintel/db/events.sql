--liquibase formatted sql

--changeset lintel:events-1
-- No foreign keys: a record outlives what it is about.
create table audit_events (
  id            bigint generated always as identity primary key,
  -- 'lintel', or who handed the record in. The event's id is unique within its source.
  source        text not null,
  event_id      text not null,
  occurred_at   timestamptz not null,
  action        text not null,
  outcome       text not null check (outcome in ('success', 'failure')),
  actor_type    text not null,
  actor_id      text,
  impersonator  jsonb,
  tenant_id     uuid,
  -- The person whom it is about.
  user_id       uuid,
  resource_type text not null,
  resource_id   text,
  details       jsonb not null,
  trace_id      text,
  -- Two parts can be erased: where the person origin_of was, and what describes user_id. Each goes
  -- with its salt, without which the digest that stays in the chain cannot confirm a guess.
  origin_of     uuid,
  ip_address    text,
  user_agent    text,
  origin_salt   uuid default gen_random_uuid(),
  personal      jsonb,
  personal_salt uuid default gen_random_uuid()
);
create unique index audit_events_handed_in on audit_events (source, event_id) where source <> 'lintel';
create index audit_events_by_time on audit_events (occurred_at, id);
create index audit_events_by_tenant on audit_events (tenant_id, occurred_at, id) where tenant_id is not null;
create index audit_events_by_actor on audit_events (actor_id, occurred_at, id) where actor_id is not null;
create index audit_events_by_user on audit_events (user_id, occurred_at, id) where user_id is not null;
create index audit_events_by_resource on audit_events (resource_id, occurred_at, id);
create index audit_events_by_trace on audit_events using hash (trace_id);
-- These leave out the bulk, which the indexes above find as quickly.
create index audit_events_by_action on audit_events (action, occurred_at, id) where action <> 'token.issued';
create index audit_events_by_tenant_action on audit_events (tenant_id, action, occurred_at, id)
  where action <> 'token.issued' and tenant_id is not null;
create index audit_events_by_type on audit_events (resource_type, occurred_at, id) where resource_type <> 'grant';
create index audit_events_by_tenant_type on audit_events (tenant_id, resource_type, occurred_at, id)
  where resource_type <> 'grant' and tenant_id is not null;
create index audit_events_by_source on audit_events (source, occurred_at, id) where source <> 'lintel';
create index audit_events_failed on audit_events (occurred_at, id, action) where outcome = 'failure';
create index audit_events_failed_by_tenant on audit_events (tenant_id, occurred_at, id, action)
  where outcome = 'failure';

-- Not forced: the owner purges and erases across tenants.
alter table audit_events enable row level security;
create policy recording on audit_events for insert with check (true);
create policy reading on audit_events for select using (all_tenants() or tenant_id = scoped_tenant());

-- The outbox: records that are not yet in the chain, nor handed to their subscribers.
create table audit_outbox (
  record_id bigint primary key
) with (autovacuum_vacuum_scale_factor = 0, autovacuum_vacuum_threshold = 10000, vacuum_truncate = off);

create table audit_links (
  position  bigint primary key,
  record_id bigint not null,
  linked_at timestamptz not null,
  -- Of the record's lasting part, its origin and its personal part, 16 bytes each.
  digests   bytea not null,
  hash      bytea not null
);

-- The chain's two ends, each under a MAC, so that neither can be cut back unnoticed. The start is
-- the last link that retention has removed.
create table audit_start (
  position bigint not null,
  hash     bytea not null,
  mac      bytea not null
);
create table audit_head (like audit_start);
insert into audit_start values (0, '', '');
insert into audit_head values (0, '', '');

--changeset lintel:events-2 splitStatements:false
-- Both run with the owner's rights. So no record gets past the outbox, and the server can erase
-- personal data in one way only: by leaving a record that says whose.
do $migration$
begin
  execute format($functions$
    create function enter_outbox() returns trigger language plpgsql
      security definer set search_path = %1$I, pg_temp as $$
    begin
      insert into audit_outbox select id from recorded;
      return null;
    end
    $$;

    create function erase_personal() returns trigger language plpgsql
      security definer set search_path = %1$I, pg_temp as $$
    begin
      update audit_events set personal = null, personal_salt = null
      where user_id = new.user_id and personal is not null;
      update audit_events set ip_address = null, user_agent = null, origin_salt = null
      where (actor_id = new.user_id::text or user_id = new.user_id) and origin_of = new.user_id
        and (ip_address is not null or user_agent is not null);
      return null;
    end
    $$
  $functions$, current_schema);
end
$migration$;

--changeset lintel:events-3
revoke all on function enter_outbox, erase_personal from public;
create trigger to_outbox after insert on audit_events referencing new table as recorded
  for each statement execute function enter_outbox();
create trigger erasure after insert on audit_events for each row
  when (new.source = 'lintel' and new.action in ('user.anonymised', 'membership.anonymised'))
  execute function erase_personal();
