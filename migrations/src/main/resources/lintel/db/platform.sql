--liquibase formatted sql

--changeset lintel:platform-1
-- Nodes poll this to learn that something they cache has changed.
create table revisions (
  topic    text primary key,
  revision bigint not null
);

-- How often something has happened in a window of time. The key is a keyed digest.
create table limits (
  key        text primary key,
  count      integer not null,
  expires_at timestamptz not null
);
create index limits_by_expiry on limits (expires_at);

-- Whose rows the transaction may see, for row-level security. Null until it says so.
create function scoped_tenant() returns uuid language sql stable
  return nullif(current_setting('lintel.tenant_id', true), '')::uuid;
create function scoped_user() returns uuid language sql stable
  return nullif(current_setting('lintel.user_id', true), '')::uuid;
