/** Reading and checking what comes in, and the refusals that name what is wrong. */
@NullMarked
package dev.lintel.base.input;

import org.jspecify.annotations.NullMarked;
