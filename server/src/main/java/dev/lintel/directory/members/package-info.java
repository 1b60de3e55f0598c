/** Who belongs to which tenant, in which profiles and with which roles. */
@NullMarked
package dev.lintel.directory.members;

import org.jspecify.annotations.NullMarked;
