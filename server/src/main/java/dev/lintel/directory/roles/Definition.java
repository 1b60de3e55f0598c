package dev.lintel.directory.roles;

/** An entry of the installation's rules, or of one tenant's. */
public sealed interface Definition permits Role, Entity, CustomField {
  /** Its name in the table and in the audit trail. */
  String kind();

  /** No two of a kind have the same. */
  String id();
}
