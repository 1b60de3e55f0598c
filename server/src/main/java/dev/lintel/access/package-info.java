/** Who may do what: roles and their permissions. */
@NullMarked
package dev.lintel.access;

import org.jspecify.annotations.NullMarked;
