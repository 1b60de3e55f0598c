/** Clients that register themselves (RFC 7591 and 7592), or publish a metadata document. */
@NullMarked
package dev.lintel.protocol.clientregistration;

import org.jspecify.annotations.NullMarked;
