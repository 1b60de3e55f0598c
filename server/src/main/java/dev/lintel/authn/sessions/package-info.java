/** What lasts after a sign-in: the browser's session, and each app's grant and consent. */
@NullMarked
package dev.lintel.authn.sessions;

import org.jspecify.annotations.NullMarked;
