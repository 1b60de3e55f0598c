/** What is done with the audit records: the chain, webhooks and statistics. */
@NullMarked
package dev.lintel.trail;

import org.jspecify.annotations.NullMarked;
