/**
 * The requests that bring a person to Lintel: authorization, pushed requests, devices and logout.
 */
@NullMarked
package dev.lintel.protocol.authorize;

import org.jspecify.annotations.NullMarked;
