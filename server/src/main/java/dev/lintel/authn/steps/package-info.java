/**
 * The questions between "who are you" and a person in a tenant and profile. Start at {@code Gate}.
 */
@NullMarked
package dev.lintel.authn.steps;

import org.jspecify.annotations.NullMarked;
