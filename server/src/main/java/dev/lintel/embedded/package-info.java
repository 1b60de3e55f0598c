/** The PostgreSQL that {@code dev} and the tests bring along, and the folder that it lives in. */
@NullMarked
package dev.lintel.embedded;

import org.jspecify.annotations.NullMarked;
