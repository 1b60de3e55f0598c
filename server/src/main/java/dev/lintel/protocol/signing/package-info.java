/** The stored signing keys, the tokens that they sign, and the published key set. */
@NullMarked
package dev.lintel.protocol.signing;

import org.jspecify.annotations.NullMarked;
