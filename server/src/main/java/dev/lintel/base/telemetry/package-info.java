/** The log, metrics and traces. */
@NullMarked
package dev.lintel.base.telemetry;

import org.jspecify.annotations.NullMarked;
