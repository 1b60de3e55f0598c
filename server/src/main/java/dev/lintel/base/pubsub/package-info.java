/** Google Cloud Pub/Sub, through its own client. */
@NullMarked
package dev.lintel.base.pubsub;

import org.jspecify.annotations.NullMarked;
