/** The protocol endpoints, on Spring Authorization Server. Start at {@code Endpoints}. */
@NullMarked
package dev.lintel.protocol.token;

import org.jspecify.annotations.NullMarked;
