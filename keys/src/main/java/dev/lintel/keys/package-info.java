/** Signing and sealing. Types that hold a secret never print it. */
@NullMarked
package dev.lintel.keys;

import org.jspecify.annotations.NullMarked;
