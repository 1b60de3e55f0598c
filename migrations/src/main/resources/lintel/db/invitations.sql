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

--changeset lintel:invitations-2
-- Who answers for a pending membership, invited or imported, and the rank that it offers. JSON as
-- text, since under row-level security an index cannot compare jsonb. Null if that is not known.
alter table memberships add column inviter text collate "C";
create index memberships_by_inviter on memberships (tenant_id, inviter) where inviter is not null;
