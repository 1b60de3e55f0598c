package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The providers' identities that open each account. */
@Service
public final class Identities {
  private static final int MOST = 20;

  /** As its owner and the platform's staff see it. */
  public record Link(
      UUID id, String provider, String issuer, @Nullable String email, Instant createdAt) {}

  private final Database database;
  private final SecurityLog log;
  private final Audit audit;
  private final Clock clock;
  private final Sealer sealer;
  private final Digester numbers;

  Identities(Database database, SecurityLog log, Audit audit, Clock clock, RootKey root) {
    this.database = database;
    this.log = log;
    this.audit = audit;
    this.clock = clock;
    this.sealer = root.sealer("insurance");
    this.numbers = root.digester("insurance numbers");
  }

  /**
   * The account that the identity is linked to. No other request can link it until the transaction
   * ends.
   */
  public Optional<UUID> holder(Identity identity) {
    database.lock("identity " + identity.issuer() + " " + identity.subject());
    return database.find(
        "select user_id from identities where issuer = ? and subject = ?",
        row -> row.id("user_id"),
        identity.issuer(),
        identity.subject());
  }

  /** Empty unless exactly one account has had this number from this provider. */
  public Optional<UUID> holder(String provider, Insurance insurance) {
    List<UUID> found =
        database.list(
            "select distinct user_id from identities where provider = ? and insurance_digest = ?",
            row -> row.id("user_id"),
            provider,
            numbers.text(insurance.insuranceNumber()));
    return found.size() == 1 ? Optional.of(found.get(0)) : Optional.empty();
  }

  /** Of the accounts that have had this number from this provider, the one that was used last. */
  public Optional<UUID> latestHolder(String provider, Insurance insurance) {
    return database.find(
        "select user_id from identities where provider = ? and insurance_digest = ? order by last_used_at desc, id limit 1",
        row -> row.id("user_id"),
        provider,
        numbers.text(insurance.insuranceNumber()));
  }

  public List<Link> of(UUID userId) {
    return database.list(
        "select * from identities where user_id = ? order by created_at, id",
        row ->
            new Link(
                row.id("id"),
                row.text("provider"),
                row.text("issuer"),
                row.optionalText("email"),
                row.time("created_at")),
        userId);
  }

  /** For an account that was just made for it. */
  public void linkFirst(UUID userId, Identity identity) {
    insert(userId, identity);
  }

  /**
   * Links the identity and tells the account's owner. False if another account has it, or this one
   * has too many.
   */
  public boolean link(UUID userId, Identity identity) {
    Optional<UUID> holder = holder(identity);
    if (holder.isPresent() || of(userId).size() >= MOST) {
      return holder.equals(Optional.of(userId));
    }
    insert(userId, identity);
    log.warn("identity.linked", userId);
    return true;
  }

  /**
   * Marks a link as resting on the word of the confined provider that it came through.
   *
   * @param outsider whether the account was there before, and in none of that provider's tenants
   */
  public void confine(Identity identity, boolean outsider) {
    database.update(
        "insert into confined_links select id, ?, ? from identities where issuer = ? and subject = ? on conflict do nothing",
        identity.provider(),
        outsider,
        identity.issuer(),
        identity.subject());
  }

  /** The key of the entry that a linked identity last came through. */
  public Optional<String> lastProvider(Identity identity) {
    return database.find(
        "select provider from identities where issuer = ? and subject = ?",
        row -> row.text("provider"),
        identity.issuer(),
        identity.subject());
  }

  /** For a provider that has two names for one person. */
  public void changeSubject(Identity identity, String subject) {
    // An insurance number is sealed under the subject, and would no longer open.
    database.update(
        "update identities set subject = ?, insurance = null, insurance_digest = null where issuer = ? and subject = ?",
        subject,
        identity.issuer(),
        identity.subject());
  }

  /** For a link that the account's owner has now asked for. */
  public void confirm(Identity identity) {
    database.update(
        "delete from confined_links using identities i where i.id = identity_id and issuer = ? and subject = ?",
        identity.issuer(),
        identity.subject());
  }

  /** The key of the one entry for which the link holds, if it is confined. */
  public Optional<String> confinedTo(Identity identity) {
    return database.find(
        "select c.provider from confined_links c join identities i on i.id = c.identity_id where issuer = ? and subject = ?",
        row -> row.text("provider"),
        identity.issuer(),
        identity.subject());
  }

  /**
   * Whether a confined provider has linked the account by itself, though it was none of its people.
   */
  public boolean isOutsider(UUID userId) {
    return database.exists(
        "select from confined_links join identities i on i.id = identity_id where user_id = ? and outsider",
        userId);
  }

  /** Keeps what the provider has said at this sign-in. A number that it leaves out stays. */
  public void refresh(Identity identity, @Nullable Insurance insurance) {
    byte[] stored =
        insurance == null
            ? null
            : sealer.seal(
                Json.MAPPER.writeValueAsBytes(insurance),
                context(identity.issuer(), identity.subject()));
    database.update(
        """
        update identities set provider = ?, email = ?, last_used_at = ?,
          insurance = coalesce(?, insurance), insurance_digest = coalesce(?, insurance_digest)
        where issuer = ? and subject = ?
        """,
        identity.provider(),
        identity.email(),
        clock.instant(),
        stored,
        insurance == null ? null : numbers.text(insurance.insuranceNumber()),
        identity.issuer(),
        identity.subject());
  }

  /** From the most recent sign-in that had one. */
  public Optional<Insurance> insurance(UUID userId) {
    return database.find(
        "select * from identities where user_id = ? and insurance is not null order by last_used_at desc limit 1",
        row ->
            Json.MAPPER.readValue(
                sealer
                    .open(row.bytes("insurance"), context(row.text("issuer"), row.text("subject")))
                    .orElseThrow(),
                Insurance.class),
        userId);
  }

  /**
   * Ends the account's sessions, except {@code keptSession}. False if the identity is not this
   * account's.
   */
  public boolean unlink(UUID userId, UUID id, Actor actor, @Nullable UUID keptSession) {
    return database.transaction(
        () -> {
          boolean found =
              database.update("delete from identities where id = ? and user_id = ?", id, userId)
                  == 1;
          if (found) {
            log.replaced("identity.unlinked", userId, actor, keptSession);
          }
          return found;
        });
  }

  private void insert(UUID userId, Identity identity) {
    database
        .insert("identities")
        .set("id", UUID.randomUUID())
        .set("issuer", identity.issuer())
        .set("subject", identity.subject())
        .set("user_id", userId)
        .set("provider", identity.provider())
        .set("email", identity.email())
        .set("created_at", clock.instant())
        .set("last_used_at", clock.instant())
        .run();
    audit.record(
        Event.of("identity.linked", Actor.user(userId), "user", userId)
            .with("provider", identity.provider())
            .with("issuer", identity.issuer()));
  }

  private static String context(String issuer, String subject) {
    return issuer + " " + subject;
  }
}
