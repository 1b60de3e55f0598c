/** The protocol endpoints, on Spring Authorization Server. Start at {@code Endpoints}. */
@NullMarked
package dev.lintel.oauth;

import org.jspecify.annotations.NullMarked;
