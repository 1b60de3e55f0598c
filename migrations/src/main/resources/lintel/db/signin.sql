--liquibase formatted sql

--changeset lintel:signin-1
-- Failures per name, known browser or address. The key is a keyed digest, because people
-- sometimes type their password into the name field.
create table signin_failures (
  key          text primary key,
  failures     integer not null,
  paused_until timestamptz,
  expires_at   timestamptz not null
);
create index signin_failures_by_expiry on signin_failures (expires_at);

--changeset lintel:form-answers-1
-- What was answered to a form, for the two minutes in which the same browser may send it again.
-- Unlogged, since a crash may lose it and no backup needs it.
create unlogged table form_answers (
  -- Keyed digests of the form with the browser's cookies, before the answer and after it.
  key        text primary key,
  next_key   text,
  -- Sealed. Null while the first request is still at work.
  answer     bytea,
  expires_at timestamptz not null
);
create index form_answers_by_next_key on form_answers (next_key);
create index form_answers_by_expiry on form_answers (expires_at);
