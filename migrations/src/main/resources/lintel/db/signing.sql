--liquibase formatted sql

--changeset lintel:signing-1
-- The root key, wrapped under the master key or by Cloud KMS. The index allows one row.
create table root_key (
  wrapped    bytea not null,
  -- "local", or the version in Cloud KMS that did it.
  wrapped_by text not null,
  -- Who holds it, and where new signing keys are made.
  custody    jsonb not null
);
create unique index root_key_single on root_key ((true));

-- Rows stay for good: an old public key still verifies a logout hint.
create table signing_keys (
  id                    bigint generated always as identity primary key,
  algorithm             text not null,
  state                 text not null
    check (state in ('creating', 'published', 'signing', 'retiring', 'gone')),
  -- "local", or the name of a key in Cloud KMS.
  vault                 text not null,
  -- The sealed key pair until it is destroyed, or the name of the key's version in Cloud KMS.
  handle                text,
  private_part          text not null check (private_part in ('usable', 'disabled', 'destroyed')),
  public_jwk            text,
  created_at            timestamptz not null,
  published_at          timestamptz,
  signing_since         timestamptz,
  retired_at            timestamptz,
  published_until       timestamptz,
  longest_token_seconds integer not null default 0,
  -- The actor who asked for it to be replaced ahead of the schedule.
  rotation_requested_by jsonb,
  withdrawn             boolean not null default false
);
create unique index one_signing_key on signing_keys (algorithm) where state = 'signing';
create unique index one_next_key on signing_keys (algorithm) where state in ('creating', 'published');

--changeset lintel:signing-2
-- Cloud KMS only schedules a destruction. A key there whose private_part is 'destroyed' is so only
-- once it has a row here without a time. Release 1 writes no row.
create table key_destructions (
  key_id bigint primary key references signing_keys on update cascade on delete cascade,
  due_at timestamptz
);
