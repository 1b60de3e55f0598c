/** What happened: writing it down, and the catalogue of what can be. */
@NullMarked
package dev.lintel.base.recording;

import org.jspecify.annotations.NullMarked;
