/** The audit trail. */
@NullMarked
package dev.lintel.events;

import org.jspecify.annotations.NullMarked;
