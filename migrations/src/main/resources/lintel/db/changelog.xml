<?xml version="1.0" encoding="UTF-8"?>
<databaseChangeLog xmlns="http://www.liquibase.org/xml/ns/dbchangelog"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://www.liquibase.org/xml/ns/dbchangelog http://www.liquibase.org/xml/ns/dbchangelog/dbchangelog-latest.xsd">
  <include file="platform.sql" relativeToChangelogFile="true"/>
  <include file="events.sql" relativeToChangelogFile="true"/>
  <include file="messaging.sql" relativeToChangelogFile="true"/>
  <include file="accounts.sql" relativeToChangelogFile="true"/>
  <include file="tenants.sql" relativeToChangelogFile="true"/>
  <include file="access.sql" relativeToChangelogFile="true"/>
  <include file="members.sql" relativeToChangelogFile="true"/>
  <include file="invitations.sql" relativeToChangelogFile="true"/>
  <include file="imports.sql" relativeToChangelogFile="true"/>
  <include file="apikeys.sql" relativeToChangelogFile="true"/>
  <include file="activation.sql" relativeToChangelogFile="true"/>
  <include file="providers.sql" relativeToChangelogFile="true"/>
  <include file="legal.sql" relativeToChangelogFile="true"/>
  <include file="clients.sql" relativeToChangelogFile="true"/>
  <include file="sessions.sql" relativeToChangelogFile="true"/>
  <include file="signing.sql" relativeToChangelogFile="true"/>
  <include file="signin.sql" relativeToChangelogFile="true"/>
  <include file="webhooks.sql" relativeToChangelogFile="true"/>
  <include file="hooks.sql" relativeToChangelogFile="true"/>
  <include file="figures.sql" relativeToChangelogFile="true"/>
  <include file="manifest.sql" relativeToChangelogFile="true"/>
  <include file="addresses.sql" relativeToChangelogFile="true"/>
  <include file="apis.sql" relativeToChangelogFile="true"/>
  <!-- Stays last: it covers every table above. -->
  <include file="privileges.sql" relativeToChangelogFile="true"/>
</databaseChangeLog>
