/** The start page: a playground client in {@code dev}, a signpost otherwise. */
@NullMarked
package dev.lintel.ui.home;

import org.jspecify.annotations.NullMarked;
