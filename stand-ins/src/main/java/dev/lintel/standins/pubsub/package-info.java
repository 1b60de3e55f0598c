/**
 * A stand-in for Google Cloud Pub/Sub, written from its API definition and published limits. It has
 * never been compared with the live service, so callers should rely on status codes and not on the
 * text of an error.
 */
@NullMarked
package dev.lintel.standins.pubsub;

import org.jspecify.annotations.NullMarked;
