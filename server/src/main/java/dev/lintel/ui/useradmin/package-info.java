/** Accounts as the platform's staff see and manage them. */
@NullMarked
package dev.lintel.ui.useradmin;

import org.jspecify.annotations.NullMarked;
