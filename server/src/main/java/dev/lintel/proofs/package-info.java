/** What clients prove with keys of their own: signed JWTs, DPoP and certificates. */
@NullMarked
package dev.lintel.proofs;

import org.jspecify.annotations.NullMarked;
