package dev.lintel.base.recording;

import java.util.SortedMap;

/**
 * Lintel's own records as they leave the outbox, by the id of their row. It is published inside the
 * transaction that takes them out, on one node at a time, so each is seen exactly once.
 */
public record Recorded(SortedMap<Long, Entry> entries) {
  /** The lock that is held during that transaction. */
  public static final String LOCK = "audit outbox";
}
