/** The ground that every feature stands on: settings, database, time, jobs and input. */
@NullMarked
package dev.lintel.platform;

import org.jspecify.annotations.NullMarked;
