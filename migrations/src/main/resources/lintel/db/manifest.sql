--liquibase formatted sql

--changeset lintel:manifest-1
-- A keyed digest of each entry as it was last applied.
create table manifest_entries (
  kind   text not null,
  key    text not null,
  digest text not null,
  primary key (kind, key)
);

-- The accounts that a manifest created, under keyed digests of the names that it knows them by.
create table manifest_accounts (
  name    text primary key,
  user_id uuid not null references users
);
create index manifest_accounts_by_user on manifest_accounts (user_id);

--changeset lintel:manifest-2
-- A keyed digest of each field, and the entry's digest at that time. The first release writes only
-- manifest_entries, so the fields count only while the two digests agree.
create table manifest_fields (
  kind      text not null,
  key       text not null,
  fields    jsonb not null,
  fields_of text not null,
  primary key (kind, key),
  foreign key (kind, key) references manifest_entries on update cascade on delete cascade
);
