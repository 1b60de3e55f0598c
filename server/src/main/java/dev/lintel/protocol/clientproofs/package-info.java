/** What clients prove with keys of their own: signed JWTs, DPoP and certificates. */
@NullMarked
package dev.lintel.protocol.clientproofs;

import org.jspecify.annotations.NullMarked;
