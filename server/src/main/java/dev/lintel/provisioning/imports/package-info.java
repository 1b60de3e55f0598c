/** A tenant's people from a spreadsheet, and back into one. */
@NullMarked
package dev.lintel.provisioning.imports;

import org.jspecify.annotations.NullMarked;
