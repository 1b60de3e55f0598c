/** The check that a proxy makes for each request. */
@NullMarked
package dev.lintel.protocol.gateway;

import org.jspecify.annotations.NullMarked;
