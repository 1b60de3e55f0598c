--liquibase formatted sql

--changeset lintel:invitations-1
-- Address, roles and profile are the pending membership's.
create table invitations (
  id           uuid primary key,
  tenant_id    uuid not null,
  user_id      uuid not null,
  status       text not null check (status in ('open', 'accepted', 'declined', 'revoked', 'reset')),
  token_digest text not null unique,
  -- The app to land in. No foreign key: the invitation outlives it.
  client_id    text,
  locale       text,
  resends      integer not null,
  message_id   uuid not null,
  sent_at      timestamptz not null,
  valid_until  timestamptz not null,
  unique (tenant_id, user_id),
  foreign key (tenant_id, user_id) references memberships on update cascade on delete cascade
);
create index invitations_by_tenant on invitations (tenant_id, id);
call wall_off('invitations');

-- Offers that were never mailed and that a person has turned down. The tenant must not learn of it:
-- it would show that the address has an account.
create table dismissed_offers (
  user_id      uuid not null references users,
  offered_by   uuid not null references tenants,
  primary key (user_id, offered_by)
);

--changeset lintel:invitations-2 splitStatements:false
-- Who answers for a pending membership, invited or imported. There is no row if that is not known.
create table membership_inviters (
  tenant_id uuid not null,
  user_id   uuid not null,
  -- With the rank that it offers. JSON as text, since under row-level security an index cannot compare jsonb.
  inviter   text collate "C" not null,
  primary key (tenant_id, user_id),
  foreign key (tenant_id, user_id) references memberships on update cascade on delete cascade
);
create index membership_inviters_by_inviter on membership_inviters (tenant_id, inviter);
call wall_off('membership_inviters');

-- A trigger, so that it holds for nodes of release 1 too. It runs as the owner, since they get
-- their rights on a new table only at the end of the migration.
do $do$
begin
  execute format($function$
    create function forget_inviter() returns trigger language plpgsql
      security definer set search_path = %I, pg_temp as $$
    begin
      delete from membership_inviters where tenant_id = new.tenant_id and user_id = new.user_id;
      return null;
    end
    $$
  $function$, current_schema);
end
$do$;
create trigger forget_inviter after update of status on memberships for each row
  when (old.status = 'pending' and new.status <> 'pending') execute function forget_inviter();
