--liquibase formatted sql

--changeset lintel:events-1
-- No foreign keys: a record outlives what it is about.
create table audit_events (
  id            bigint generated always as identity primary key,
  occurred_at   timestamptz not null,
  action        text not null,
  outcome       text not null check (outcome in ('success', 'failure')),
  actor_type    text not null,
  actor_id      text,
  tenant_id     uuid,
  resource_type text not null,
  resource_id   text,
  details       jsonb not null,
  ip_address    text,
  user_agent    text,
  trace_id      text
);
