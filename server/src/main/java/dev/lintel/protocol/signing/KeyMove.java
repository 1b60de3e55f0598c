package dev.lintel.protocol.signing;

import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.keys.Custody;
import dev.lintel.keys.Kms;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.RootWrapper;
import org.springframework.stereotype.Service;

/**
 * Puts the root key under what the settings name. The root key itself stays, and with it every
 * password, session and token. Signing keys that are then in the wrong vault are rotated out.
 */
@Service
public final class KeyMove {
  private final Database database;
  private final KeyStore store;
  private final Audit audit;
  private final RootKey root;
  private final Settings settings;
  private final Kms kms;

  KeyMove(
      Database database, KeyStore store, Audit audit, RootKey root, Settings settings, Kms kms) {
    this.database = database;
    this.store = store;
    this.audit = audit;
    this.root = root;
    this.settings = settings;
    this.kms = kms;
  }

  public Custody move(Actor actor) {
    Custody target = KeySettings.custody(settings);
    RootWrapper.Wrapped wrapped = new RootKeys(database, settings, kms).wrap(root, target);
    store.change(
        () -> {
          Custody before = RootKeys.custody(database).orElseThrow();
          database.update(
              "update root_key set wrapped = ?, wrapped_by = ?, custody = ?::jsonb",
              wrapped.bytes(),
              wrapped.by(),
              Json.write(target));
          audit.record(
              Event.of("key.moved", actor, "root_key", null)
                  .with("before", before)
                  .with("after", target));
        });
    return target;
  }
}
