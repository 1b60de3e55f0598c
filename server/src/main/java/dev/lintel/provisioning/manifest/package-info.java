/** The file in which an operator declares clients, roles, tenants and people. */
@NullMarked
package dev.lintel.provisioning.manifest;

import org.jspecify.annotations.NullMarked;
