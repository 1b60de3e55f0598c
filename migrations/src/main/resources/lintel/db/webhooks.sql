--liquibase formatted sql

--changeset lintel:webhooks-1
create table webhooks (
  id               uuid primary key,
  -- Null for the installation's.
  tenant_id        uuid references tenants,
  url              text,
  topic            text,
  description      text,
  events           text[] not null,
  enabled          boolean not null,
  -- Sealed. The old one signs too, until it ends.
  secret           bytea,
  old_secret       bytea,
  old_secret_ends  timestamptz,
  -- It hears of the audit records after this one.
  after_record     bigint not null,
  created_at       timestamptz not null,
  check ((url is null) <> (topic is null))
);
create index webhooks_by_tenant on webhooks (tenant_id);
call wall_off('webhooks');
create policy of_installation on webhooks
  using (tenant_id is null and scoped_tenant() = '00000000-0000-0000-0000-000000000000');

-- One event on its way to one webhook, and for a month what became of it.
create table deliveries (
  id              bigint generated always as identity primary key,
  -- No foreign key: deleting a webhook must not wait for a month of deliveries to go.
  webhook_id      uuid not null,
  event_id        text not null,
  type            text not null,
  -- The tenant's id, or 'installation'.
  ordering_key    text not null,
  body            text not null,
  state           text not null check (state in ('pending', 'delivered', 'dead')),
  -- Since it was queued or last replayed.
  failures        integer not null default 0,
  attempts        jsonb not null default '[]',
  next_attempt_at timestamptz not null,
  -- Of the node that is sending it, or was when it died.
  claim           uuid,
  created_at      timestamptz not null,
  -- Null while it is pending.
  expires_at      timestamptz
) with (autovacuum_vacuum_scale_factor = 0.01);
create index deliveries_by_webhook on deliveries (webhook_id, id);
create index deliveries_due on deliveries (webhook_id, next_attempt_at, id) where state = 'pending';
create index deliveries_in_order on deliveries (webhook_id, ordering_key, id) where state = 'pending';
create index deliveries_dead on deliveries (webhook_id, id) where state = 'dead';
create index deliveries_by_expiry on deliveries (expires_at) where expires_at is not null;

--changeset lintel:webhooks-2
-- A delivery belongs to the owner of its webhook, whichever tenant the event is about.
-- As an array, the owner's webhooks are read once for a statement, and for a job not at all.
call wall_off_for_jobs('deliveries', 'scoped_tenant() is not null and webhook_id = any(array(
  select id from webhooks where tenant_id = scoped_tenant()
    or (tenant_id is null and scoped_tenant() = ''00000000-0000-0000-0000-000000000000'')))');

--changeset lintel:webhooks-3
-- The webhooks that have asked for names and addresses, which they get in events from then on.
create table webhook_personal_data (
  webhook_id uuid primary key references webhooks on update cascade on delete cascade,
  tenant_id  uuid,
  since      timestamptz not null
);
call wall_off('webhook_personal_data');
create policy of_installation on webhook_personal_data
  using (tenant_id is null and scoped_tenant() = '00000000-0000-0000-0000-000000000000');
