/**
 * Calls to addresses that someone else has named: bounded in time and size, and kept out of private
 * networks.
 */
@NullMarked
package dev.lintel.base.outbound;

import org.jspecify.annotations.NullMarked;
