/** Asking people to join a tenant, and their answer. */
@NullMarked
package dev.lintel.provisioning.invitations;

import org.jspecify.annotations.NullMarked;
