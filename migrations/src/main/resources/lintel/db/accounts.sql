--liquibase formatted sql

--changeset lintel:accounts-1
create table users (
  id                    uuid primary key,
  email                 text,
  email_verified        boolean not null,
  username              text,
  -- The two names in the form in which sign-in compares them.
  email_key             text collate "C" unique,
  username_key          text collate "C" unique,
  -- The phone number, once it is proved.
  phone_key             text collate "C" unique,
  given_name            text,
  family_name           text,
  -- The two in the form in which they are searched.
  given_key             text collate "C",
  family_key            text collate "C",
  locale                text,
  zoneinfo              text,
  picture               text,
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
  status                text not null check (status in ('active', 'disabled', 'deleted')),
  valid_until           timestamptz,
  -- Wrong passwords in a row, where the operator has chosen that they lock.
  failures              integer not null default 0,
  deleted_at            timestamptz,
  anonymised_at         timestamptz,
  created_at            timestamptz not null,
  updated_at            timestamptz not null
);
create index users_by_given_name on users (given_key);
create index users_by_family_name on users (family_key);
create index users_on_staff on users (platform_role) where platform_role is not null;
create index users_to_anonymise on users (deleted_at) where deleted_at is not null and anonymised_at is null;

-- Codes that prove an address. One that no one was sent has neither address nor account.
create table codes (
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
create index codes_by_address on codes (address);
create index codes_by_expiry on codes (expires_at);

create table authenticators (
  user_id    uuid primary key references users,
  seed       bytea not null,
  -- The 30-second step of the last code that was accepted; only later ones are.
  last_step  bigint not null,
  created_at timestamptz not null
);

create table recovery_codes (
  user_id uuid not null references authenticators on delete cascade,
  digest  text not null,
  primary key (user_id, digest)
);

create table passkeys (
  id           text primary key,
  user_id      uuid not null references users,
  name         text not null,
  -- The host that it was made for, and the only one that it works on.
  rp_id        text not null,
  credential   text not null,
  sign_count   bigint not null,
  created_at   timestamptz not null,
  last_used_at timestamptz
);
create index passkeys_by_user on passkeys (user_id);

-- Who the person is at other providers.
create table identities (
  id               uuid primary key,
  issuer           text not null,
  subject          text not null,
  user_id          uuid not null references users,
  -- The key of the entry that it last came through. No foreign key: a link outlives that.
  provider         text not null,
  -- As the provider gives it. It is not the account's until it is proved.
  email            text,
  -- From GesundheitsID: sealed, and a keyed digest of the number.
  insurance        bytea,
  insurance_digest text,
  created_at       timestamptz not null,
  last_used_at     timestamptz not null,
  unique (issuer, subject)
);
create index identities_by_user on identities (user_id);
create index identities_by_insurance on identities (insurance_digest) where insurance_digest is not null;

-- The addresses from before a change, for as long as a link can undo it.
create table contact_changes (
  id           bigint generated always as identity primary key,
  token_digest text not null unique,
  user_id      uuid not null references users,
  email        text,
  email_proved boolean not null,
  phone_number text,
  sent_to      text not null,
  changed_at   timestamptz not null,
  expires_at   timestamptz not null
);
create index contact_changes_by_user on contact_changes (user_id);
create index contact_changes_by_expiry on contact_changes (expires_at);

create table attributes (
  key        text primary key,
  definition jsonb not null
);

create table user_attributes (
  user_id uuid not null references users,
  key     text not null references attributes,
  -- Sealed.
  value   bytea not null,
  primary key (user_id, key)
);

--changeset lintel:account-security-1
-- What a link in contact_changes is for, as the name of an event, unless that is a change of address.
create table undo_actions (
  id     bigint primary key references contact_changes on delete cascade,
  action text not null
);

-- Recovery codes stand in for any factor.
alter table recovery_codes drop constraint recovery_codes_user_id_fkey, add foreign key (user_id) references users;

-- People who have lost their passkeys, and are waiting for them to be removed.
create table factor_removals (
  user_id uuid primary key references users,
  due_at  timestamptz not null
);

-- Links to an account with an address that rest on the word of a confined provider alone.
create table confined_links (
  identity_id uuid primary key references identities on delete cascade,
  provider    text not null,
  -- Whether the account was there before, and in none of the provider's tenants.
  outsider    boolean not null
);

--changeset lintel:account-security-2 splitStatements:false
-- A trigger, so that no way of removing the last factor can leave its recovery codes behind.
create function drop_recovery_codes() returns trigger language plpgsql as $$
begin
  delete from recovery_codes where user_id = old.user_id
    and not exists (select from authenticators where user_id = old.user_id)
    and not exists (select from passkeys where user_id = old.user_id);
  return null;
end
$$;
create trigger last_factor after delete on authenticators for each row execute function drop_recovery_codes();
create trigger last_factor after delete on passkeys for each row execute function drop_recovery_codes();

--changeset lintel:further-details-1 splitStatements:false
-- The standard claims that users has no column for, under their names. No row if there are none.
create table further_details (
  user_id uuid primary key references users on update cascade on delete cascade,
  details jsonb not null
);

-- A trigger, so that a node of release 1 erases them too. It runs as the owner, since that node
-- gets its rights on a new table only at the end of the migration.
do $do$
begin
  execute format($function$
    create function erase_further_details() returns trigger language plpgsql
      security definer set search_path = %I, pg_temp as $$
    begin
      delete from further_details where user_id = new.id;
      return null;
    end
    $$
  $function$, current_schema);
end
$do$;
create trigger erase_further_details after update of anonymised_at on users for each row
  when (new.anonymised_at is not null) execute function erase_further_details();
