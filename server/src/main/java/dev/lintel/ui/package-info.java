/** The account pages, the console, and the API routes that serve them. */
@NullMarked
package dev.lintel.ui;

import org.jspecify.annotations.NullMarked;
