/** Who and what is known: users, tenants, members, roles, clients and API keys. */
@NullMarked
package dev.lintel.directory;

import org.jspecify.annotations.NullMarked;
