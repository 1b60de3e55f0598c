/** Organisations: what they are called, how they look, and which is part of which. */
@NullMarked
package dev.lintel.directory.tenants;

import org.jspecify.annotations.NullMarked;
