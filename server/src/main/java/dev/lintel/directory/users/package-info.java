/** People and their credentials. */
@NullMarked
package dev.lintel.directory.users;

import org.jspecify.annotations.NullMarked;
