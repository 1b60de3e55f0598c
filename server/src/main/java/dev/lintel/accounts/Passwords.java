package dev.lintel.accounts;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.platform.Database;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Checks and stores passwords. */
@Service
public final class Passwords {
  public static final int MAX_LENGTH = 256;

  /** A name that someone claims, which may or may not belong to an account. */
  public static final class Claim {
    private final @Nullable Account account;
    private final String hash;

    private Claim(@Nullable Account account, @Nullable String hash) {
      this.account = account;
      this.hash = requireNonNullElse(hash, PasswordHasher.DECOY);
    }

    public Optional<Account> account() {
      return Optional.ofNullable(account);
    }
  }

  private final HashQueue queue = new HashQueue();
  private final PasswordHasher hasher;
  private final Accounts accounts;
  private final Database database;

  Passwords(PasswordHasher hasher, Accounts accounts, Database database) {
    this.hasher = hasher;
    this.accounts = accounts;
    this.database = database;
  }

  public Claim claim(String name) {
    return accounts
        .findByName(
            name, row -> new Claim(Accounts.account(row), row.optionalText("password_hash")))
        .orElseGet(() -> new Claim(null, null));
  }

  /** Costs one hash whether or not the account exists or has a password. */
  public boolean verify(Claim claim, String password) {
    if (!queue.run(() -> hasher.matches(claim.hash, password)) || claim.account == null) {
      return false;
    }
    if (PasswordHasher.isImported(claim.hash)) {
      database.update(
          "update users set password_hash = ? where id = ? and password_hash = ?",
          queue.run(() -> hasher.hash(password)),
          claim.account.id(),
          claim.hash);
    }
    return true;
  }

  public void setFirst(UUID userId, FirstPassword password) {
    String value = password.secret().value();
    database.update(
        "update users set password_hash = ? where id = ? and password_hash is null",
        password.hashed() ? value : hasher.hash(value),
        userId);
  }
}
