/** The way to a provider and back, and the account that it leads to. */
@NullMarked
package dev.lintel.federation.broker;

import org.jspecify.annotations.NullMarked;
