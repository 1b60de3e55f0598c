--liquibase formatted sql

--changeset lintel:imports-1
create table imports (
  id         uuid primary key,
  tenant_id  uuid not null references tenants,
  position   bigint generated always as identity,
  dry_run    boolean not null,
  -- Who sent the file, and with what right.
  authority  jsonb not null,
  status     text not null check (status in ('queued', 'running', 'done', 'failed')),
  -- Tries at the next rows, so that what can never succeed is given up.
  attempts   integer not null default 0,
  total      integer not null,
  -- How many rows have had each result so far, and the number of the last of them.
  counts     jsonb not null,
  last_row   integer not null,
  notes      text[] not null,
  created_at timestamptz not null
);
create index imports_by_tenant on imports (tenant_id, position);
create index imports_by_age on imports (created_at);
create index imports_unfinished on imports (tenant_id, position) where status in ('queued', 'running');

create table import_rows (
  tenant_id uuid not null,
  -- No foreign key, which would be checked 100,000 times.
  import_id uuid not null,
  number    integer not null,
  -- The row as it was read, until it has had its turn in a real import.
  person    jsonb,
  outcome   jsonb,
  primary key (import_id, number)
);

call wall_off('imports');
call wall_off('import_rows');
