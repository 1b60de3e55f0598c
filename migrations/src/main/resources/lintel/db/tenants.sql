--liquibase formatted sql

--changeset lintel:tenants-1
-- A deleted tenant keeps its row, so that its slug is never another's.
create table tenants (
  id              uuid primary key,
  slug            text not null unique,
  status          text not null check (status in ('active', 'suspended', 'deleted')),
  parent          text references tenants (slug),
  -- From the parent up to the root.
  ancestors       uuid[] not null,
  -- Those of its members' roles that reach its descendants; copied from the details.
  inherited_roles text[] not null,
  -- Everything else, under the manifest's keys.
  details         jsonb not null,
  logo_digest     text,
  created_at      timestamptz not null
);
create index tenants_by_ancestor on tenants using gin (ancestors);
create index tenants_by_parent on tenants (parent, slug);
create index tenants_by_name on tenants using gin ((slug || ' ' || (details ->> 'name')) gin_trgm_ops);

create table tenant_logos (
  tenant_id uuid primary key references tenants,
  picture   bytea not null
);
call wall_off('tenant_logos');

-- A move that some of the owners have agreed to. It is void once the tenant has moved.
create table tenant_moves (
  moving_id  uuid not null references tenants,
  -- The slug of the new parent, or '' for none.
  parent     text not null,
  agreed_for uuid not null references tenants,
  expires_at timestamptz not null,
  primary key (moving_id, parent, agreed_for)
);
create index tenant_moves_by_expiry on tenant_moves (expires_at);
