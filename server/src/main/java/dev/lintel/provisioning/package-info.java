/** Bringing people and configuration in: invitations, imports, access codes and the manifest. */
@NullMarked
package dev.lintel.provisioning;

import org.jspecify.annotations.NullMarked;
