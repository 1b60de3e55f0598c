/** Daily counts of sign-ins, failures, tokens and active people. */
@NullMarked
package dev.lintel.figures;

import org.jspecify.annotations.NullMarked;
