--liquibase formatted sql

--changeset lintel:hooks-1
-- They are all the installation's.
create table hooks (
  id              uuid primary key,
  key             text not null unique,
  url             text not null,
  events          text[] not null,
  -- In seconds.
  timeout         integer not null,
  on_failure      text not null check (on_failure in ('allow', 'deny')),
  enabled         boolean not null,
  -- Sealed. The old one signs too, until it ends.
  secret          bytea not null,
  old_secret      bytea,
  old_secret_ends timestamptz,
  created_at      timestamptz not null
);
