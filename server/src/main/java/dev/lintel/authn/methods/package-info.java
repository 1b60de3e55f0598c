/** The ways in which people prove who they are: passwords, passkeys, codes and providers. */
@NullMarked
package dev.lintel.authn.methods;

import org.jspecify.annotations.NullMarked;
