/** Finding out who a person is, and their session. */
@NullMarked
package dev.lintel.authn;

import org.jspecify.annotations.NullMarked;
