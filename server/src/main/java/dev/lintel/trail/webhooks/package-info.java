/** Sends events to those who have subscribed: to an address, or to a Pub/Sub topic. */
@NullMarked
package dev.lintel.trail.webhooks;

import org.jspecify.annotations.NullMarked;
