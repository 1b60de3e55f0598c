/** What the tests and the benchmark share to run servers on loopback. */
@NullMarked
package dev.lintel.standins;

import org.jspecify.annotations.NullMarked;
