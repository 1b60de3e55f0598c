/** The token endpoint and its grants, introspection, revocation and UserInfo. */
@NullMarked
package dev.lintel.protocol.token;

import org.jspecify.annotations.NullMarked;
