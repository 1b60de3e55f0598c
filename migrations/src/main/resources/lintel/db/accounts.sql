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
  -- Held installation-wide.
  roles                 text[] not null,
  platform_role         text check (platform_role in ('admin', 'support', 'auditor')),
  status                text not null check (status in ('active', 'disabled')),
  created_at            timestamptz not null,
  updated_at            timestamptz not null
);
