package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.commons.codec.binary.Base32;
import org.springframework.stereotype.Service;

/** The codes that stand in for a lost factor, each once. They go when the last factor does. */
@Service
public final class RecoveryCodes {
  private static final int COUNT = 10;

  private final Accounts accounts;
  private final FactorRemovals removals;
  private final SecurityLog log;
  private final Database database;
  private final Digester digests;

  RecoveryCodes(
      Accounts accounts,
      FactorRemovals removals,
      SecurityLog log,
      Database database,
      RootKey root) {
    this.accounts = accounts;
    this.removals = removals;
    this.log = log;
    this.database = database;
    this.digests = root.digester("recovery codes");
  }

  public int left(UUID userId) {
    return stored(userId).size();
  }

  /** Those of them that still work. */
  public List<String> unused(UUID userId, List<String> codes) {
    List<String> stored = stored(userId);
    return codes.stream().filter(code -> stored.contains(digest(userId, code))).toList();
  }

  /**
   * For someone who has just added a passkey. Empty if they have some already. The account must be
   * locked.
   */
  public List<String> issueIfNone(UUID userId) {
    return left(userId) == 0 ? issue(userId) : List.of();
  }

  /** Empty unless there is a factor. The account must be locked. */
  public List<String> renew(UUID userId) {
    if (!accounts.factors(userId).any()) {
      return List.of();
    }
    log.changed("recovery_codes.renewed", userId);
    return issue(userId);
  }

  /** Each has 50 bits, in two groups of five. */
  List<String> issue(UUID userId) {
    List<String> codes =
        Stream.generate(
                () -> new Base32().encodeToString(Randoms.bytes(10)).toLowerCase(Locale.ROOT))
            .map(text -> text.substring(0, 5) + "-" + text.substring(5, 10))
            .limit(COUNT)
            .toList();
    database.update("delete from recovery_codes where user_id = ?", userId);
    database.update(
        "insert into recovery_codes select ?, unnest(?::text[])",
        userId,
        codes.stream().map(code -> digest(userId, code)).toList());
    return codes;
  }

  boolean spend(UUID userId, String typed) {
    boolean used =
        database.update(
                "delete from recovery_codes where user_id = ? and digest = ?",
                userId,
                digest(userId, typed))
            == 1;
    if (used) {
      removals.cancel(userId);
      log.changed("recovery_code.used", userId);
    }
    return used;
  }

  private List<String> stored(UUID userId) {
    return database.list(
        "select digest from recovery_codes where user_id = ?", row -> row.text("digest"), userId);
  }

  private String digest(UUID userId, String code) {
    return digests.text(userId + " " + Codes.plain(code));
  }
}
