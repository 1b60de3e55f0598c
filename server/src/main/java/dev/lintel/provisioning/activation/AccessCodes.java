package dev.lintel.provisioning.activation;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Authority;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Limits;
import dev.lintel.base.db.Row;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.directory.users.Codes;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored codes. Only a keyed digest of each is kept. */
@Service
final class AccessCodes {
  /**
   * Without those that are mistaken for each other: 0 and O, 1 and I and L. Sixteen of them have 79
   * bits.
   */
  private static final String ALPHABET = "23456789ABCDEFGHJKMNPQRSTUVWXYZ";

  private static final int LENGTH = 16;
  private static final int BATCHES_AN_HOUR = 100;

  /**
   * Its {@code status} is unused, used or revoked. It has its {@code code} only when it is made.
   */
  record AccessCode(
      UUID id,
      @JsonIgnore UUID tenantId,
      UUID batchId,
      @Nullable String code,
      String hint,
      @JsonUnwrapped AccessCodeDefinition definition,
      String status,
      Instant createdAt) {
    @Override
    public String toString() {
      return "AccessCode " + id;
    }
  }

  record Filter(Optional<UUID> batchId, Optional<String> status) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("batch_id", Formats.ID),
          fields.optional("status", Formats.oneOf(List.of("unused", "used", "revoked"))));
    }
  }

  private final Database database;
  private final Limits limits;
  private final Audit audit;
  private final Clock clock;
  private final Digester digests;
  private final SecureRandom random = new SecureRandom();

  AccessCodes(Database database, Limits limits, Audit audit, Clock clock, RootKey root) {
    this.database = database;
    this.limits = limits;
    this.audit = audit;
    this.clock = clock;
    this.digests = root.digester("access codes");
  }

  List<AccessCode> issue(Authority by, int count, AccessCodeDefinition definition) {
    if (count > 1) {
      limits
          .count("batches of " + by.tenantId(), BATCHES_AN_HOUR, Duration.ofHours(1))
          .enforce("A tenant can issue " + BATCHES_AN_HOUR + " batches an hour.");
    }
    if (definition.expiresAt() != null && !definition.expiresAt().isAfter(clock.instant())) {
      throw Problem.invalid("expires_at must be in the future.");
    }
    UUID batch = UUID.randomUUID();
    List<AccessCode> codes =
        Stream.generate(this::draw)
            .limit(count)
            .map(
                code ->
                    new AccessCode(
                        UUID.randomUUID(),
                        by.tenantId(),
                        batch,
                        code,
                        code.substring(code.length() - 4),
                        definition,
                        "unused",
                        clock.instant()))
            .toList();
    return database.inTenant(
        by.tenantId(),
        () -> {
          database.update(
              "insert into access_codes select id, ?, ?, digest, hint, ?::jsonb, 'unused', ? from unnest(?::uuid[], ?::text[], ?::text[]) made (id, digest, hint)",
              by.tenantId(),
              batch,
              Json.write(definition),
              clock.instant(),
              codes.stream().map(AccessCode::id).toList(),
              codes.stream().map(code -> digest(requireNonNull(code.code()))).toList(),
              codes.stream().map(AccessCode::hint).toList());
          audit.record(
              Event.of("access_codes.issued", by.actor(), "access_codes", batch)
                  .in(by.tenantId())
                  .with("count", count)
                  .with("after", definition));
          return codes;
        });
  }

  /** As it was typed or pasted: in any case, with stray spaces, with or without dashes. */
  Optional<AccessCode> find(String typed) {
    return typed.length() > 200 || !Codes.plain(typed).matches("[a-z0-9]{8,32}")
        ? Optional.empty()
        : database.acrossTenants(
            () ->
                database.find(
                    "select * from access_codes where digest = ?",
                    AccessCodes::code,
                    digest(typed)));
  }

  /** In the tenant's scope. Of several at once, one succeeds. */
  boolean spend(AccessCode code) {
    return database.update(
            "update access_codes set status = 'used' where id = ? and status = 'unused'", code.id())
        == 1;
  }

  /** One code, or a whole batch. Those that were used stay so. */
  void revoke(Authority by, UUID id) {
    database.inTenant(
        by.tenantId(),
        () -> {
          String named = "tenant_id = ? and (id = ? or batch_id = ?)";
          int count =
              database.update(
                  "update access_codes set status = 'revoked' where status = 'unused' and " + named,
                  by.tenantId(),
                  id,
                  id);
          if (count > 0) {
            audit.record(
                Event.of("access_codes.revoked", by.actor(), "access_codes", id)
                    .in(by.tenantId())
                    .with("count", count));
          } else if (!database.exists(
              "select from access_codes where " + named + " limit 1", by.tenantId(), id, id)) {
            throw Problem.notFound("access code or batch");
          }
          return count;
        });
  }

  Listing<AccessCode> page(UUID tenantId, Filter filter, Paging paging) {
    Where where =
        new Where()
            .and("tenant_id = ?", tenantId)
            .andIfPresent("batch_id = ?", filter.batchId())
            .andIfPresent("status = ?", filter.status())
            .andIfPresent("id > ?", paging.afterId());
    List<AccessCode> rest =
        database.inTenant(
            tenantId,
            () ->
                where.list(
                    database,
                    "select * from access_codes",
                    "id",
                    paging.rowsNeeded(),
                    AccessCodes::code));
    return paging.page(rest.stream(), AccessCode::id);
  }

  private String draw() {
    String plain =
        random
            .ints(LENGTH, 0, ALPHABET.length())
            .mapToObj(at -> ALPHABET.substring(at, at + 1))
            .collect(Collectors.joining());
    return plain.replaceAll("(.{4})(?!$)", "$1-");
  }

  private String digest(String typed) {
    return digests.text(Codes.plain(typed));
  }

  private static AccessCode code(Row row) {
    return new AccessCode(
        row.id("id"),
        row.id("tenant_id"),
        row.id("batch_id"),
        null,
        row.text("hint"),
        row.json("terms", AccessCodeDefinition.class),
        row.text("status"),
        row.time("created_at"));
  }
}
