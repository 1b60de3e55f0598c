/**
 * The database: statements, transactions, tenant scopes, migrations, and counts that all nodes
 * share.
 */
@NullMarked
package dev.lintel.base.db;

import org.jspecify.annotations.NullMarked;
