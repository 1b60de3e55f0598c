package dev.lintel.provisioning.manifest;

import dev.lintel.base.db.Database;
import java.util.Collection;
import java.util.Set;
import org.springframework.stereotype.Service;

/** Tells which things a manifest has written, and may write again. */
@Service
public final class Managed {
  private final Database database;

  Managed(Database database) {
    this.database = database;
  }

  /**
   * Those of the keys that it has. A client, provider or tenant has its own; a user its id; a
   * tenant's role {@code key of slug}; a membership {@code tenant id/user id}.
   */
  public Set<String> among(String kind, Collection<String> keys) {
    return Set.copyOf(
        database.list(
            "select key from manifest_entries where kind = ? and key = any(?)",
            row -> row.text("key"),
            kind,
            keys));
  }
}
