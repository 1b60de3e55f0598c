--liquibase formatted sql

--changeset lintel:privileges-2 runAlways:true runOnChange:true splitStatements:false
-- A release that adds a table counts up the id above, so that a migration which was cut short
-- before this point is not taken for complete.
-- What the running server may do. The migrating connection names its role in lintel.runtime_role.
do $$
declare
  runtime text := current_setting('lintel.runtime_role');
  item    record;
begin
  if runtime = current_user then
    return;
  end if;
  execute format('grant usage on schema %I to %I', current_schema, runtime);
  for item in
    select tablename from pg_tables where schemaname = current_schema and tableowner = current_user
  loop
    execute format('grant %s on %I to %I',
      case item.tablename
        when 'audit_events' then 'select, insert'
        when 'audit_links' then 'select, insert'
        when 'audit_outbox' then 'select, delete'
        when 'audit_head' then 'select, insert, update'
        when 'audit_start' then 'select'
        when 'legal_decisions' then 'select, insert, update (ip_address, user_agent)'
        when 'databasechangelog' then 'select'
        when 'databasechangeloglock' then 'select'
        else 'select, insert, update, delete'
      end,
      item.tablename, runtime);
  end loop;
end
$$;
