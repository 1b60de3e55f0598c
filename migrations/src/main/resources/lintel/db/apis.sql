--liquibase formatted sql

--changeset lintel:apis-1
create table apis (
  key   text primary key,
  -- Under the manifest's keys.
  entry jsonb not null
);
