/** Signing in through other providers. */
@NullMarked
package dev.lintel.federation;

import org.jspecify.annotations.NullMarked;
