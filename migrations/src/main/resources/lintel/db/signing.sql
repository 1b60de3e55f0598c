--liquibase formatted sql

--changeset lintel:signing-1
create table signing_keys (
  kid        text primary key,
  algorithm  text not null,
  public_jwk text not null,
  -- The sealed private key.
  handle     text not null,
  created_at timestamptz not null
);
create unique index signing_keys_one_each on signing_keys (algorithm);
