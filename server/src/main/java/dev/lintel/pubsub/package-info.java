/** Google Cloud Pub/Sub, through its own client. */
@NullMarked
package dev.lintel.pubsub;

import org.jspecify.annotations.NullMarked;
