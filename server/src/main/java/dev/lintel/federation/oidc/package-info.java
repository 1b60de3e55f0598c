/** The client for OpenID providers, Google among them. */
@NullMarked
package dev.lintel.federation.oidc;

import org.jspecify.annotations.NullMarked;
