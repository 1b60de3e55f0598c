/** The trail once it is written: its chain, retention and readers, and other services' records. */
@NullMarked
package dev.lintel.trail.audit;

import org.jspecify.annotations.NullMarked;
