package dev.lintel.platform;

import dev.lintel.keys.MasterKey;
import dev.lintel.keys.RootKey;

/** The root key in the database, wrapped under the operator's master key. */
public final class Secrets {
  private Secrets() {}

  /** The first node to start on an empty database makes the root key; a dry run keeps none. */
  public static RootKey open(Database database, MasterKey master, boolean readOnly) {
    byte[] fresh = master.wrap(RootKey.generate());
    if (!readOnly) {
      database.update("insert into root_key values (?) on conflict do nothing", (Object) fresh);
    }
    return master
        .unwrap(
            database
                .find("select wrapped from root_key", row -> row.bytes("wrapped"))
                .orElse(fresh))
        .orElseThrow(
            () ->
                new OperatorError(
                    "The master key (LINTEL_MASTER_KEY) is not the one that this database was set"
                        + " up with."));
  }
}
