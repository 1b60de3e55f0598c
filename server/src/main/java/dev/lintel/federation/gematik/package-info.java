/**
 * Lintel as a relying party in the gematik federation, which is how GesundheitsID works
 * (gemSpec_IDP_FD).
 */
@NullMarked
package dev.lintel.federation.gematik;

import org.jspecify.annotations.NullMarked;
