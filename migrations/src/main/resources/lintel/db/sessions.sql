--liquibase formatted sql

--changeset lintel:sessions-1
create table sessions (
  id            uuid primary key,
  cookie_digest bytea not null unique,
  user_id       uuid not null references users,
  auth_time     timestamptz not null,
  login_method  text not null,
  amr           text[] not null,
  gesundheitsid boolean not null,
  -- The one authorization request that it may answer, if it was not opened in a browser that we know.
  only_request  uuid,
  -- The impersonation that its person, who is staff, has started in this browser.
  impersonation uuid,
  -- Its app, until they have chosen to be themselves there again.
  impersonated_in text,
  -- The last choice, which single sign-on reuses.
  tenant_id     uuid,
  profile_key   text,
  ip_address    text,
  user_agent    text,
  created_at    timestamptz not null,
  expires_at    timestamptz not null
);
create index sessions_by_user on sessions (user_id);
create index users_by_end on users (valid_until) where valid_until is not null;
create index sessions_by_expiry on sessions (expires_at);

-- One row for a code and for every token that follows from it. No token is stored.
create table grants (
  id             uuid primary key,
  -- The authorization request that it answered; a request is answered once.
  request_id     uuid not null unique,
  client_id      text not null references clients on delete cascade,
  user_id        uuid not null references users,
  -- No foreign key: a grant with offline_access outlives its session.
  session_id     uuid not null,
  tenant_id      uuid references tenants,
  profile_key    text,
  scopes         text[] not null,
  -- Asked for by name, beyond the scopes: "userinfo:name", "id_token:email".
  claims         text[] not null,
  auth_time      timestamptz not null,
  login_method   text not null,
  amr            text[] not null,
  gesundheitsid  boolean not null,
  -- Begun by exchanging another token.
  delegated      boolean not null default false,
  -- The member of staff who is acting as the person, if one is.
  impersonator   jsonb,
  -- What a backend has said that began it by vouching for the person.
  vouched        jsonb,
  -- The APIs that it is for, if the request named any.
  resources      text[],
  -- The key or certificate that its code or refresh tokens need, from which generation on.
  binding        jsonb,
  bound_from     integer not null default 0,
  redirect_uri   text,
  code_challenge text,
  nonce          text,
  -- 0 while the code is unspent, then the number of the current refresh token.
  generation     integer not null,
  rotated_at     timestamptz not null,
  ip_address     text,
  user_agent     text,
  created_at     timestamptz not null,
  ends_at        timestamptz not null,
  -- When the row may be purged: somewhat after ends_at, so that most refreshes change no indexed
  -- column and PostgreSQL can update the row without touching any index.
  expires_at     timestamptz not null
) with (fillfactor = 85);
create index grants_by_user on grants (user_id);
create index grants_by_session on grants (session_id);
create index grants_by_expiry on grants (expires_at);

-- Those whose end is not yet in the audit trail. Each has the id of its first grant, which is also
-- the session_id of all its grants.
create table impersonations (
  id           uuid primary key,
  user_id      uuid not null references users,
  tenant_id    uuid,
  impersonator jsonb not null
);

-- Access tokens that were revoked one by one, until they would have expired.
create table revoked_tokens (
  token_id   text primary key,
  expires_at timestamptz not null
);
create index revoked_tokens_by_expiry on revoked_tokens (expires_at);

create table consents (
  user_id     uuid not null references users,
  client_id   text not null references clients on delete cascade,
  tenant_id   uuid references tenants,
  profile_key text,
  scopes      text[] not null,
  granted_at  timestamptz not null,
  unique nulls not distinct (user_id, client_id, tenant_id, profile_key)
);
create index consents_by_client on consents (client_id);

-- Authorization requests that were pushed (RFC 9126), until they are answered.
create table pushed_requests (
  id         uuid primary key,
  client_id  text not null references clients on delete cascade,
  request    jsonb not null,
  expires_at timestamptz not null
);
create index pushed_requests_by_expiry on pushed_requests (expires_at);

-- Devices that wait for a person (RFC 8628).
create table device_requests (
  id           uuid primary key,
  code_digest  text not null unique,
  client_id    text not null references clients on delete cascade,
  request      jsonb not null,
  -- The request_id of the grant that someone has approved.
  approved_in  uuid,
  denied       boolean not null default false,
  pause        integer not null,
  polled_at    timestamptz,
  ends_at      timestamptz not null,
  -- Later than ends_at, so that the device can be told that its code has expired.
  expires_at   timestamptz not null
);
create index device_requests_by_expiry on device_requests (expires_at);

-- The apps to tell when a session ends. From then on a row has a due_at, and is the outbox.
create table logouts (
  session_id uuid not null,
  client_id  text not null references clients on delete cascade,
  user_id    uuid not null,
  due_at     timestamptz,
  failures   integer not null default 0,
  primary key (session_id, client_id)
);
create index logouts_due on logouts (client_id, due_at) where due_at is not null;

--changeset lintel:sessions-2 splitStatements:false
-- A trigger, so that no way of ending a session can forget it.
create function release_logouts() returns trigger language plpgsql as $$
begin
  update logouts set due_at = 'epoch' where session_id in (select id from ended) and due_at is null;
  return null;
end
$$;

--changeset lintel:sessions-3
create trigger to_logouts after delete on sessions referencing old table as ended
  for each statement execute function release_logouts();
create trigger to_logouts after delete on impersonations referencing old table as ended
  for each statement execute function release_logouts();

--changeset lintel:assumed-auth-times-1
-- Sign-ins through a provider that did not say when the person proved who they are.
create table assumed_auth_times (
  session_id   uuid not null,
  login_method text not null,
  auth_time    timestamptz not null,
  expires_at   timestamptz not null,
  primary key (session_id, login_method, auth_time)
);
create index assumed_auth_times_by_expiry on assumed_auth_times (expires_at);

--changeset lintel:frontchannel-logouts-1
-- The apps that a browser has signed in to, and must load once that session has ended. A row
-- outlives its session, which may end while the browser is away.
create table frontchannel_logouts (
  browser_digest text not null,
  client_id      text not null references clients on delete cascade,
  -- The sid that the app was given: a session's id, or an impersonation's.
  session_id     uuid not null,
  expires_at     timestamptz not null,
  primary key (browser_digest, client_id)
);
create index frontchannel_logouts_by_client on frontchannel_logouts (client_id);
create index frontchannel_logouts_by_expiry on frontchannel_logouts (expires_at);
