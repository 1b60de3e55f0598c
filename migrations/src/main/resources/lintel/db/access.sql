--liquibase formatted sql

--changeset lintel:access-1
-- Presets, which every tenant can assign.
create table roles (
  key         text primary key,
  name        text not null,
  permissions text[] not null
);
