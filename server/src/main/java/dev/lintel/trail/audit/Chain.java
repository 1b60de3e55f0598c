package dev.lintel.trail.audit;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.springframework.stereotype.Component;

/** The keyed hashes that tie each record to all before it. Their inputs are a stored format. */
@Component
@SuppressWarnings("ArrayRecordComponent") // its records are never compared
public final class Chain {
  static final int DIGEST_BYTES = 16;

  /** One end of the chain. */
  record Mark(long position, byte[] hash, byte[] mac) {
    static Mark from(Row row) {
      return new Mark(row.bigNumber("position"), row.bytes("hash"), row.bytes("mac"));
    }
  }

  record Link(long position, long recordId, Instant linkedAt, byte[] digests, byte[] hash) {
    static Link from(Row row) {
      return new Link(
          row.bigNumber("position"),
          row.bigNumber("record_id"),
          row.time("linked_at"),
          row.bytes("digests"),
          row.bytes("hash"));
    }
  }

  /** What is hashed of a record, each part on its own so that the last two can be erased. */
  enum Part {
    LASTING(
        "id source event_id action outcome actor_type actor_id impersonator tenant_id user_id resource_type resource_id details trace_id origin_of"),
    ORIGIN("origin_salt ip_address user_agent"),
    PERSONAL("personal_salt personal");

    private final String columns;

    Part(String columns) {
      this.columns = columns;
    }
  }

  private final Digester mac;

  Chain(RootKey root) {
    this.mac = root.digester("audit chain");
  }

  /**
   * Once, in the transaction that stores a new root key. No one can begin the chain a second time.
   */
  public static void begin(Database database, RootKey root) {
    database.update(
        "update audit_head set mac = ? where position = 0",
        new Chain(root).mark("audit_head", 0, new byte[0]).mac());
  }

  /** Of a row of {@code audit_events}. */
  byte[] digests(Row record) {
    ByteBuffer digests = ByteBuffer.allocate(Part.values().length * DIGEST_BYTES);
    for (Part part : Part.values()) {
      StringBuilder text = new StringBuilder(part.name());
      if (part == Part.LASTING) {
        text.append(' ').append(record.time("occurred_at"));
      }
      for (String column : part.columns.split(" ")) {
        String value = record.optionalText(column);
        // With its length, so that no text can move from one column to the next.
        text.append(' ')
            .append(value == null ? -1 : value.length())
            .append(':')
            .append(requireNonNullElse(value, ""));
      }
      digests.put(mac.digest(text.toString()), 0, DIGEST_BYTES);
    }
    return digests.array();
  }

  static boolean agree(Part part, byte[] one, byte[] other) {
    int from = List.of(Part.values()).indexOf(part) * DIGEST_BYTES;
    int to = from + DIGEST_BYTES;
    return one.length >= to && other.length >= to && Arrays.equals(one, from, to, other, from, to);
  }

  Link link(byte[] previousHash, long position, long recordId, Instant time, byte[] digests) {
    HexFormat hex = HexFormat.of();
    String text =
        "link "
            + hex.formatHex(previousHash)
            + " "
            + position
            + " "
            + recordId
            + " "
            + time
            + " "
            + hex.formatHex(digests);
    return new Link(position, recordId, time, digests, mac.digest(text));
  }

  boolean follows(byte[] previousHash, Link link) {
    return MessageDigest.isEqual(
        link.hash(),
        link(previousHash, link.position(), link.recordId(), link.linkedAt(), link.digests())
            .hash());
  }

  /** The table is {@code audit_start} or {@code audit_head}. */
  Mark mark(String table, long position, byte[] hash) {
    return new Mark(
        position,
        hash,
        position == 0 && table.equals("audit_start")
            ? new byte[0]
            : mac.digest(table + " " + position + " " + HexFormat.of().formatHex(hash)));
  }

  boolean isGenuine(String table, Mark mark) {
    return MessageDigest.isEqual(mark.mac(), mark(table, mark.position(), mark.hash()).mac());
  }
}
