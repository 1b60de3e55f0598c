--liquibase formatted sql

--changeset lintel:messaging-1
-- The outbox, and for a month the record of what became of each message.
create table messages (
  id              uuid primary key,
  position        bigint generated always as identity unique,
  kind            text not null,
  -- Sent after all others, so that no one waits for a code behind a batch of invitations.
  bulk            boolean not null,
  recipient       text not null,
  -- Sealed, since it may hold a code. Erased once nothing more will be tried.
  content         bytea,
  state           text not null check (state in ('queued', 'sent', 'failed', 'bounced', 'decoy')),
  attempts        integer not null default 0,
  last_error      text,
  next_attempt_at timestamptz not null,
  useful_until    timestamptz not null,
  created_at      timestamptz not null,
  expires_at      timestamptz not null
);
create index messages_due on messages (bulk, next_attempt_at, position) where state = 'queued';
create index messages_by_state on messages (state, position);
create index messages_by_expiry on messages (expires_at);

--changeset lintel:messaging-2
-- The id under which the mail server accepted a mail. Some report a bounce by nothing else.
create table relay_ids (
  message_id uuid not null references messages on update cascade on delete cascade,
  relay_id   text not null,
  primary key (message_id, relay_id)
);
create index relay_ids_by_id on relay_ids (relay_id);
