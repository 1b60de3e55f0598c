package dev.lintel.directory.tenants;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.api.Authority;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.util.DigestUtils;

/** The tenants' stored logos. */
@Service
final class Logos {
  private final Tenants tenants;
  private final Database database;
  private final Changes changes;
  private final Audit audit;

  Logos(Tenants tenants, Database database, Changes changes, Audit audit) {
    this.tenants = tenants;
    this.database = database;
    this.changes = changes;
    this.audit = audit;
  }

  /** It is part of the logo's address, so that browsers may cache the logo for good. */
  static String digest(byte[] picture) {
    return DigestUtils.md5DigestAsHex(picture);
  }

  Optional<byte[]> find(UUID tenantId) {
    return database.inTenant(
        tenantId,
        () ->
            database.find(
                "select picture from tenant_logos where tenant_id = ?",
                row -> row.bytes("picture"),
                tenantId));
  }

  /** Null removes the logo. */
  Tenant replace(Authority by, byte @Nullable [] picture) {
    return tenants.exclusively(
        () -> database.inTenant(by.tenantId(), () -> write(by.tenantId(), picture, by.actor())));
  }

  private Tenant write(UUID tenantId, byte @Nullable [] picture, Actor actor) {
    String before = tenants.get(tenantId).logoDigest();
    String after = picture == null ? null : digest(picture);
    if (picture == null) {
      database.update("delete from tenant_logos where tenant_id = ?", tenantId);
    } else {
      database
          .insert("tenant_logos")
          .set("tenant_id", tenantId)
          .set("picture", picture)
          .orUpdate("tenant_id")
          .run();
    }
    database.update("update tenants set logo_digest = ? where id = ?", after, tenantId);
    audit.record(
        Event.saved(
                actor,
                "tenant",
                tenantId,
                Map.of("logo", requireNonNullElse(before, "")),
                Map.of("logo", requireNonNullElse(after, "")))
            .in(tenantId));
    changes.announce(Tenants.TOPIC);
    return tenants.get(tenantId);
  }
}
