/** The PostgreSQL that {@code dev} and the tests bring along, and the folder that it lives in. */
@NullMarked
package dev.lintel.app.embedded;

import org.jspecify.annotations.NullMarked;
