/** Takes a browser through the steps: its pages, its forms, and the state that they carry. */
@NullMarked
package dev.lintel.authn.flow;

import org.jspecify.annotations.NullMarked;
