--liquibase formatted sql

--changeset lintel:addresses-1
-- Finds the accounts that may share an address with another spelling of its domain. The keys are
-- not rewritten to one spelling: the first release looks each up only as it was typed, and both
-- accounts of a clash need theirs.
create index users_with_encoded_domain on users (email_key) where email_key like '%@%xn--%';
