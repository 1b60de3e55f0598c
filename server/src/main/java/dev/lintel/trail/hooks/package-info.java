/** Asks the operator's own services before an account is created and before a sign-in ends. */
@NullMarked
package dev.lintel.trail.hooks;

import org.jspecify.annotations.NullMarked;
