/** What every feature stands on: settings, database, HTTP, the audit record and outgoing calls. */
@NullMarked
package dev.lintel.base;

import org.jspecify.annotations.NullMarked;
