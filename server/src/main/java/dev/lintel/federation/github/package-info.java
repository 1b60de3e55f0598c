/** Signing in at GitHub. */
@NullMarked
package dev.lintel.federation.github;

import org.jspecify.annotations.NullMarked;
