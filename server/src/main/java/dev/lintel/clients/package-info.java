/** The applications that ask for tokens. */
@NullMarked
package dev.lintel.clients;

import org.jspecify.annotations.NullMarked;
