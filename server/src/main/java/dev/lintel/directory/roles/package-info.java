/** What there is to be allowed, and which role allows it. */
@NullMarked
package dev.lintel.directory.roles;

import org.jspecify.annotations.NullMarked;
