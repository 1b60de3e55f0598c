/** Puts the endpoints together from Spring Authorization Server's filters, and describes them. */
@NullMarked
package dev.lintel.protocol.endpoints;

import org.jspecify.annotations.NullMarked;
