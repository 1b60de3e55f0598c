/** What happened: writing it down, and the catalogue of what can be. */
@NullMarked
package dev.lintel.events;

import org.jspecify.annotations.NullMarked;
