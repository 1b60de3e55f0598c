/** The commands, which put everything together. */
@NullMarked
package dev.lintel.app;

import org.jspecify.annotations.NullMarked;
