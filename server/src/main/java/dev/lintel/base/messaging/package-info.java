/**
 * Mail and text messages: written in the transaction of its cause, and sent from an outbox after
 * the commit.
 */
@NullMarked
package dev.lintel.base.messaging;

import org.jspecify.annotations.NullMarked;
