/** Which claims a token gets. */
@NullMarked
package dev.lintel.protocol.claims;

import org.jspecify.annotations.NullMarked;
