/** Writing audit records, and the catalogue of event names. */
@NullMarked
package dev.lintel.base.recording;

import org.jspecify.annotations.NullMarked;
