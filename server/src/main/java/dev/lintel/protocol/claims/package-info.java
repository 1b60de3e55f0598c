/** Which claims a token, UserInfo, introspection and the preview get. */
@NullMarked
package dev.lintel.protocol.claims;

import org.jspecify.annotations.NullMarked;
