package dev.lintel.directory.users;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Phones;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;

/** Checks and stores passwords. */
@Service
public final class Passwords {
  public static final int MAX_LENGTH = 256;

  /** A name that someone claims, which may or may not belong to an account. */
  public static final class Candidate {
    private final @Nullable Account account;
    private final String hash;
    private final int version;
    private final boolean revoked;
    private final String name;

    private Candidate(
        String name,
        @Nullable Account account,
        @Nullable String hash,
        int version,
        boolean revoked) {
      this.name = name.replace('\n', ' ');
      this.version = version;
      this.revoked = revoked;
      this.account = account;
      this.hash = requireNonNullElse(hash, PasswordHasher.DECOY);
    }

    public Optional<Account> account() {
      return Optional.ofNullable(account);
    }

    /**
     * What wrong passwords are counted under. A new password starts a new count, in every browser.
     */
    public String counted() {
      return version == 0 ? name : name + "\n" + version;
    }

    /** Whether an administrator has demanded a new password. */
    public boolean isRevoked() {
      return revoked;
    }
  }

  private final HashQueue queue = new HashQueue();
  private final PasswordHasher hasher;
  private final Accounts accounts;
  private final Database database;
  private final Audit audit;
  private final ApplicationEventPublisher events;
  private final SecurityLog log;

  Passwords(
      PasswordHasher hasher,
      Accounts accounts,
      Database database,
      Audit audit,
      ApplicationEventPublisher events,
      SecurityLog log) {
    this.log = log;
    this.audit = audit;
    this.events = events;
    this.hasher = hasher;
    this.accounts = accounts;
    this.database = database;
  }

  /** By email address, username, or a proved phone number with its country code. */
  public Candidate lookUp(String typed) {
    Optional<String> number = Phones.international(typed);
    String name = number.orElseGet(() -> Names.canonical(typed));
    Function<Row, Candidate> read =
        row ->
            new Candidate(
                name,
                Accounts.account(row),
                row.optionalText("password_hash"),
                row.number("password_version"),
                row.flag("password_revoked"));
    return (number.isPresent()
            ? database.find(Accounts.SELECT + " where phone_key = ?", read, name)
            : accounts.findByName(typed, read))
        .orElseGet(() -> new Candidate(name, null, null, 0, false));
  }

  /** Costs one hash whether or not the account exists or has a password. */
  public boolean verify(Candidate candidate, String password) {
    if (!queue.run(() -> hasher.matches(candidate.hash, password)) || candidate.account == null) {
      return false;
    }
    if (PasswordHasher.isImported(candidate.hash)) {
      database.update(
          "update users set password_hash = ? where id = ? and password_hash = ?",
          queue.run(() -> hasher.hash(password)),
          candidate.account.id(),
          candidate.hash);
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

  /**
   * Whether the password is still the one that was checked. Until the transaction ends it stays so,
   * and a reset therefore either comes first or ends the session that is being opened.
   */
  public boolean lockIfUnchanged(Candidate candidate) {
    database.requireTransaction();
    return candidate.account != null
        && database.exists(
            "select from users where id = ? and password_version = ? for no key update",
            candidate.account.id(),
            candidate.version);
  }

  public Secret hash(String password) {
    return new Secret(queue.run(() -> hasher.hash(password)));
  }

  /** For someone who has proved the account's address. The account must be locked. */
  public void reset(UUID userId, Secret hash) {
    database.update(
        "update users set password_hash = ?, password_version = password_version + 1, password_revoked = false, failures = 0 where id = ?",
        hash.value(),
        userId);
    announce("password.reset", userId, Actor.user(userId));
  }

  public boolean isSet(UUID userId) {
    return database.exists(
        "select from users where id = ? and password_hash is not null and not password_revoked",
        userId);
  }

  /** Whether this is the account's stored password, even if it was revoked. */
  public boolean isCurrent(UUID userId, String password) {
    return database
        .find(
            "select password_hash from users where id = ? and password_hash is not null",
            row -> row.text("password_hash"),
            userId)
        .filter(hash -> queue.run(() -> hasher.matches(hash, password)))
        .isPresent();
  }

  /** For someone who has just signed in. That session goes on, and all others end. */
  public void change(UUID userId, Secret hash, UUID sessionId) {
    database.requireTransaction();
    database.update(
        """
        update users set password_hash = ?, password_version = password_version + 1, password_revoked = false
        where id = ? and status = 'active'
        """,
        hash.value(),
        userId);
    log.replaced("password.changed", userId, Actor.user(userId), sessionId);
  }

  /** The password stops working. Its hash stays, so that it cannot be chosen again. */
  void revoke(UUID userId, Actor actor) {
    database.update(
        "update users set password_revoked = true, password_version = password_version + 1 where id = ?",
        userId);
    announce("password.revoked", userId, actor);
  }

  private void announce(String action, UUID userId, Actor actor) {
    audit.record(Event.of(action, actor, "user", userId));
    events.publishEvent(new AccessEnded(userId, actor, "password_revoked", null));
  }
}
