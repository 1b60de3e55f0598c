/** Who belongs where: tenants, memberships and profiles. */
@NullMarked
package dev.lintel.tenants;

import org.jspecify.annotations.NullMarked;
