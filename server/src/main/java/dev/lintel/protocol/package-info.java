/** The OAuth and OpenID Connect endpoints, and the keys behind them. */
@NullMarked
package dev.lintel.protocol;

import org.jspecify.annotations.NullMarked;
