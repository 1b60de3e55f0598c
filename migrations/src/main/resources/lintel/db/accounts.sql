--liquibase formatted sql

--changeset lintel:accounts-1
create table users (
  id                    uuid primary key,
  email                 text,
  email_verified        boolean not null,
  username              text,
  -- The two names in the form in which sign-in compares them.
  email_key             text unique,
  username_key          text unique,
  given_name            text,
  family_name           text,
  locale                text,
  phone_number          text,
  phone_number_verified boolean not null,
  address               jsonb not null,
  password_hash         text,
  -- Counts up when the password is replaced or revoked, so that a sign-in under way notices.
  password_version      integer not null default 0,
  password_revoked      boolean not null default false,
  -- Held installation-wide.
  roles                 text[] not null,
  platform_role         text check (platform_role in ('admin', 'support', 'auditor')),
  status                text not null check (status in ('active', 'disabled')),
  created_at            timestamptz not null,
  updated_at            timestamptz not null
);

-- Codes that prove an address. One that no one was sent has neither address nor account.
create table mailed_codes (
  id          uuid primary key,
  -- Keyed digests of the name that was typed, and of the code.
  name_key    text not null,
  code_digest text not null,
  address     text,
  -- No foreign key: checking one would take longer for a name that has an account.
  user_id     uuid,
  tries       integer not null default 0,
  proved      boolean not null default false,
  expires_at  timestamptz not null
);
create index mailed_codes_by_address on mailed_codes (address);
create index mailed_codes_by_expiry on mailed_codes (expires_at);
