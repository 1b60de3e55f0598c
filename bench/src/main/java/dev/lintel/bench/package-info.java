/**
 * The load driver. The classes named {@code Lintel…} know the product; the load and the measuring
 * see only a {@link dev.lintel.bench.Provider} and standard OpenID Connect.
 */
@NullMarked
package dev.lintel.bench;

import org.jspecify.annotations.NullMarked;
