--liquibase formatted sql

--changeset lintel:clients-1
create table clients (
  client_id     text primary key,
  -- Everything but secret and status, under the manifest's keys.
  metadata      jsonb not null,
  secret_digest text,
  -- The secret from before a rotation, and the end of the overlap.
  previous_secret_digest text,
  previous_secret_until  timestamptz,
  -- What the ids of its machine tokens start with.
  epoch         text not null,
  -- Where its pages may call from (CORS); derived from the metadata.
  origins       text[] not null,
  status        text not null check (status in ('active', 'disabled')),
  created_at    timestamptz not null,
  -- For one that registered itself: its token for RFC 7592, and when it goes unless someone has consented.
  registration_digest text,
  unused_until  timestamptz
);
create index clients_unused on clients (unused_until) where unused_until is not null;
create index clients_by_origin on clients using gin (origins);
create index clients_by_name on clients using gin ((client_id || ' ' || (metadata ->> 'client_name')) gin_trgm_ops);
create index clients_by_overlap on clients (previous_secret_until) where previous_secret_until is not null;
