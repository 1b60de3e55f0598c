/** Tells apps that a session has ended (OpenID Connect Back-Channel Logout 1.0). */
@NullMarked
package dev.lintel.protocol.logout;

import org.jspecify.annotations.NullMarked;
