--liquibase formatted sql

--changeset lintel:legal-1
create table legal_documents (
  type         text not null,
  version      text not null,
  language     text not null,
  title        text not null,
  url          text,
  text         text,
  required     boolean not null,
  published_at timestamptz not null,
  position     bigint generated always as identity,
  primary key (type, version, language)
);

-- Only ever added to. The newest row of a person and type says how things stand.
create table legal_decisions (
  id         bigint generated always as identity primary key,
  user_id    uuid not null references users,
  type       text not null,
  version    text not null,
  language   text not null,
  accepted   boolean not null,
  decided_at timestamptz not null,
  client_id  text,
  tenant_id  uuid,
  ip_address text,
  user_agent text
);
create index legal_decisions_by_user on legal_decisions (user_id, type, id);
