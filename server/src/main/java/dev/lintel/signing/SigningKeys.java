package dev.lintel.signing;

import com.nimbusds.jose.jwk.JWK;
import dev.lintel.keys.Algorithm;
import dev.lintel.keys.Crypto;
import dev.lintel.keys.HeldKey;
import dev.lintel.keys.LocalVault;
import dev.lintel.keys.RootKey;
import dev.lintel.platform.Changes;
import dev.lintel.platform.Database;
import dev.lintel.platform.Setting;
import dev.lintel.platform.Settings;
import java.text.ParseException;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** The stored keys: one for each algorithm, made at the first start. */
@Service
final class SigningKeys {
  private static final String TOPIC = "keys";

  private final Database database;
  private final Supplier<KeyRing> ring;

  SigningKeys(Database database, Changes changes, RootKey root, Settings settings, Clock clock) {
    this.database = database;
    Crypto crypto = settings.get(Setting.CRYPTO).equals("jdk") ? Crypto.jdk() : Crypto.fastest();
    LocalVault vault = new LocalVault(root, crypto);
    for (Algorithm algorithm : Algorithm.values()) {
      if (!database.exists("select from signing_keys where algorithm = ?", algorithm.name())) {
        HeldKey key = vault.create(algorithm);
        database.update(
            "insert into signing_keys values (?, ?, ?, ?, ?) on conflict do nothing",
            key.publicKey().getKeyID(),
            algorithm.name(),
            key.publicKey().toJSONString(),
            key.handle(),
            clock.instant());
      }
    }
    this.ring = changes.cached(TOPIC, () -> KeyRing.of(load(), vault, crypto));
    // Now, so that a key which cannot be used stops the start and not the first request.
    KeyRing unused = ring();
    LoggerFactory.getLogger(SigningKeys.class).info("Signing with the {} provider", crypto.name());
  }

  KeyRing ring() {
    return ring.get();
  }

  private List<HeldKey> load() {
    return database.list(
        "select * from signing_keys order by algorithm desc",
        row -> {
          try {
            return new HeldKey(JWK.parse(row.text("public_jwk")), row.text("handle"));
          } catch (ParseException e) {
            throw new IllegalStateException("Key " + row.text("kid") + " is damaged", e);
          }
        });
  }
}
