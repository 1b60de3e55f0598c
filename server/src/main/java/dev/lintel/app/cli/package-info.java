/** The commands, and the putting together of the application that they run. */
@NullMarked
package dev.lintel.app.cli;

import org.jspecify.annotations.NullMarked;
