/** Work that every serving node repeats. */
@NullMarked
package dev.lintel.base.jobs;

import org.jspecify.annotations.NullMarked;
