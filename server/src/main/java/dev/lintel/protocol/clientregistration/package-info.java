/** Clients that register themselves (RFC 7591 and 7592). */
@NullMarked
package dev.lintel.protocol.clientregistration;

import org.jspecify.annotations.NullMarked;
