package dev.lintel.protocol.signing;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Insert;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.OperatorError;
import dev.lintel.keys.Custody;
import dev.lintel.keys.KeyUnavailableException;
import dev.lintel.keys.Kms;
import dev.lintel.keys.KmsWrapper;
import dev.lintel.keys.MasterKey;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.RootWrapper;
import dev.lintel.keys.Vaults;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Consumer;

/** The stored root key. It is opened before anything else starts, so this is not a bean. */
public final class RootKeys {
  private record Stored(Custody custody, String wrapped) {}

  private final Database database;
  private final Settings settings;
  private final Kms kms;

  public RootKeys(Database database, Settings settings, Kms kms) {
    this.database = database;
    this.settings = settings;
    this.kms = kms;
  }

  /** The first node to start on an empty database makes the root key; a dry run keeps none. */
  public RootKey open(boolean readOnly, Consumer<RootKey> onceStored) {
    Custody configured = KeySettings.custody(settings);
    if (load(database).isEmpty()) {
      RootKey fresh = RootKey.generate();
      RootWrapper.Wrapped wrapped = wrap(fresh, configured);
      if (readOnly) {
        return fresh;
      }
      Insert row =
          database
              .insert("root_key")
              .set("wrapped", wrapped.bytes())
              .set("wrapped_by", wrapped.by())
              .json("custody", configured)
              .unlessTaken("(true)");
      database.inTransaction(
          () -> {
            if (row.run()) {
              onceStored.accept(fresh);
            }
          });
    }
    Stored stored = load(database).orElseThrow();
    if (!stored.custody().equals(configured)) {
      throw new OperatorError(
          "This database's keys are held as %s, but the settings say %s: correct them, or run \"lintel keys move\"."
              .formatted(stored.custody(), configured));
    }
    return unwrap(stored, Setting.MASTER_KEY)
        .orElseThrow(
            () ->
                new OperatorError(
                    "The master key (LINTEL_MASTER_KEY) is not the one that this database was set up with."));
  }

  /** Opens the root key wherever it is now, whatever the settings say about where it should be. */
  public RootKey openToMove() {
    Stored stored =
        load(database)
            .orElseThrow(
                () ->
                    new OperatorError("This database has no keys yet, so there are none to move."));
    return unwrap(stored, Setting.OLD_MASTER_KEY)
        .or(() -> unwrap(stored, Setting.MASTER_KEY))
        .orElseThrow(
            () ->
                new OperatorError(
                    "Set LINTEL_OLD_MASTER_KEY to the master key that this database has now."));
  }

  /** Wraps the key, and makes sure that it comes back and that the signing keys are there. */
  RootWrapper.Wrapped wrap(RootKey root, Custody custody) {
    Vaults.check(custody, kms);
    RootWrapper wrapper =
        custody.usesMasterKey()
            ? settings.get(Setting.MASTER_KEY)
            : new KmsWrapper(kms, custody.root());
    RootWrapper.Wrapped wrapped = wrapper.wrap(root);
    if (wrapper.unwrap(wrapped.bytes()).filter(root::isSameAs).isEmpty()) {
      throw new KeyUnavailableException(
          "The root key did not come back from " + custody.root() + ".");
    }
    return wrapped;
  }

  /** Empty before the first start. */
  static Optional<Custody> custody(Database database) {
    return load(database).map(Stored::custody);
  }

  private Optional<RootKey> unwrap(Stored stored, Setting<MasterKey> masterKey) {
    byte[] wrapped = HexFormat.of().parseHex(stored.wrapped());
    return stored.custody().usesMasterKey()
        ? settings.find(masterKey).flatMap(key -> key.unwrap(wrapped))
        : new KmsWrapper(kms, stored.custody().root()).unwrap(wrapped);
  }

  private static Optional<Stored> load(Database database) {
    return database.find(
        "select custody, encode(wrapped, 'hex') as wrapped from root_key",
        row ->
            new Stored(
                Json.MAPPER.readValue(row.text("custody"), Custody.class), row.text("wrapped")));
  }
}
