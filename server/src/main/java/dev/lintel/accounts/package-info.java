/** People and their credentials. */
@NullMarked
package dev.lintel.accounts;

import org.jspecify.annotations.NullMarked;
