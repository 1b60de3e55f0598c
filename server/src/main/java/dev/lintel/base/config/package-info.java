/** The {@code LINTEL_*} settings, and the values that they are read into. */
@NullMarked
package dev.lintel.base.config;

import org.jspecify.annotations.NullMarked;
