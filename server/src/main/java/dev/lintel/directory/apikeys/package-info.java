/** Long-lived keys that a tenant gives to its own programs. */
@NullMarked
package dev.lintel.directory.apikeys;

import org.jspecify.annotations.NullMarked;
