/** Terms and other documents, and who has agreed to which version. */
@NullMarked
package dev.lintel.directory.legal;

import org.jspecify.annotations.NullMarked;
