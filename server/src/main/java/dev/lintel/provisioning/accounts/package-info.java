/** Creating and changing accounts on behalf of an administrator. */
@NullMarked
package dev.lintel.provisioning.accounts;

import org.jspecify.annotations.NullMarked;
