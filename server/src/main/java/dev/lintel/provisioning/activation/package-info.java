/** Access codes, which start a service for a person as a prescription or a licence does. */
@NullMarked
package dev.lintel.provisioning.activation;

import org.jspecify.annotations.NullMarked;
