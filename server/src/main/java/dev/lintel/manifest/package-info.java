/** The file in which an operator declares clients, roles, tenants and people. */
@NullMarked
package dev.lintel.manifest;

import org.jspecify.annotations.NullMarked;
