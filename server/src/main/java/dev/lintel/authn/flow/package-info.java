/** The steps from "who are you" to a person in a tenant and profile. Start at {@code Gate}. */
@NullMarked
package dev.lintel.authn.flow;

import org.jspecify.annotations.NullMarked;
