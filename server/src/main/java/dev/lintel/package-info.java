/** Lintel's server: one package per feature. */
@NullMarked
package dev.lintel;

import org.jspecify.annotations.NullMarked;
