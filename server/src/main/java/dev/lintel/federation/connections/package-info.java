/** The providers that people can sign in through, and what the protocols for them share. */
@NullMarked
package dev.lintel.federation.connections;

import org.jspecify.annotations.NullMarked;
