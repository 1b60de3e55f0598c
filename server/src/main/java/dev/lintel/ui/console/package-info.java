/** The admin console. Its pages read and write through the API, as the person who is signed in. */
@NullMarked
package dev.lintel.ui.console;

import org.jspecify.annotations.NullMarked;
