/** The applications that ask for tokens. */
@NullMarked
package dev.lintel.directory.clients;

import org.jspecify.annotations.NullMarked;
