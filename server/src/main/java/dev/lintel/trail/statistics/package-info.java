/** Daily counts of sign-ins, failures, tokens and active people. */
@NullMarked
package dev.lintel.trail.statistics;

import org.jspecify.annotations.NullMarked;
