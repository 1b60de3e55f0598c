--liquibase formatted sql

--changeset lintel:signin-1
-- Failures per name, known browser or address. The key is a keyed digest, because people
-- sometimes type their password into the name field.
create table signin_failures (
  key          text primary key,
  failures     integer not null,
  paused_until timestamptz,
  expires_at   timestamptz not null
);
create index signin_failures_by_expiry on signin_failures (expires_at);
