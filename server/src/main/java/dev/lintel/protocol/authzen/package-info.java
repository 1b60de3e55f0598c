/** Decisions: whether someone may do something, and all that they may. */
@NullMarked
package dev.lintel.protocol.authzen;

import org.jspecify.annotations.NullMarked;
