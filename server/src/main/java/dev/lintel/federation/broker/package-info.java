/** Sends a person to a provider, takes them back, and finds their account. */
@NullMarked
package dev.lintel.federation.broker;

import org.jspecify.annotations.NullMarked;
