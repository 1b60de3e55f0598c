--liquibase formatted sql

--changeset lintel:figures-1
-- Each count is kept four times: for its tenant and client, and with '' for all of either.
create table daily_figures (
  tenant     text not null,
  client_id  text not null,
  day        date not null,
  name       text not null,
  count      bigint not null,
  expires_at timestamptz not null,
  primary key (tenant, day, client_id, name)
) with (fillfactor = 80);
create index daily_figures_by_expiry on daily_figures (expires_at);

-- Who has been counted as active. Needed for as long as a record of that day may be in the outbox.
create table active_people (
  day        date not null,
  user_id    uuid not null,
  tenant     text not null,
  client_id  text not null,
  expires_at timestamptz not null,
  primary key (day, user_id, tenant, client_id)
);
create index active_people_by_expiry on active_people (expires_at);

--changeset lintel:figures-2
-- The totals over all tenants are the installation's.
call wall_off_for_jobs('daily_figures',
  'tenant = replace(scoped_tenant()::text, ''00000000-0000-0000-0000-000000000000'', '''')');

--changeset lintel:figures-3
call wall_off_for_jobs('active_people', 'tenant = scoped_tenant()::text');
