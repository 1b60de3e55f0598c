/** Terms and other documents, and who has agreed to which version. */
@NullMarked
package dev.lintel.legal;

import org.jspecify.annotations.NullMarked;
