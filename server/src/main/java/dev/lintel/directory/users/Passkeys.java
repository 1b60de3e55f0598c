package dev.lintel.directory.users;

import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored passkeys. {@link WebAuthn} checks what a browser sends. */
@Service
public final class Passkeys {
  private static final int MOST = 20;

  /** As its owner sees it. */
  public record Passkey(String id, String name, Instant createdAt, @Nullable Instant lastUsedAt) {}

  /**
   * The account that signed, and its {@code amr} (RFC 8176). A key that can be synced counts as a
   * software key.
   */
  public record Signer(UUID userId, String amr) {}

  private final Database database;
  private final WebAuthn webAuthn;
  private final SecurityLog log;
  private final Clock clock;
  private final FactorRemovals removals;

  Passkeys(
      Database database, WebAuthn webAuthn, SecurityLog log, Clock clock, FactorRemovals removals) {
    this.database = database;
    this.webAuthn = webAuthn;
    this.log = log;
    this.clock = clock;
    this.removals = removals;
  }

  public List<Passkey> of(UUID userId) {
    return database.list(
        "select * from passkeys where user_id = ? order by created_at, id",
        row ->
            new Passkey(
                row.text("id"),
                row.text("name"),
                row.time("created_at"),
                row.optionalTime("last_used_at")),
        userId);
  }

  /**
   * Returns its {@code amr}. Empty if the response does not hold, the passkey is known already, or
   * there are too many.
   */
  public Optional<String> add(UUID userId, String name, String challenge, String response) {
    return webAuthn
        .register(challenge, response)
        .filter(
            made ->
                database.transaction(
                    () -> {
                      WebAuthn.Credential credential = made.credential();
                      boolean added =
                          of(userId).size() < MOST
                              && database
                                  .insert("passkeys")
                                  .set("id", credential.id())
                                  .set("user_id", userId)
                                  .set("name", name)
                                  .set("rp_id", webAuthn.relyingParty())
                                  .set("credential", credential.data())
                                  .set("sign_count", credential.signCount())
                                  .set("created_at", clock.instant())
                                  .unlessTaken("id")
                                  .run();
                      if (added) {
                        log.changed("passkey.added", userId);
                      }
                      return added;
                    }))
        .map(made -> amr(made.syncable()));
  }

  /** Must run in the transaction that lets the person in, so that a removal waits or wins. */
  public Optional<Signer> verify(String challenge, String response) {
    database.requireTransaction();
    return webAuthn
        .parse(response)
        .flatMap(
            assertion ->
                database
                    .find(
                        "select * from passkeys where id = ? and rp_id = ? for update",
                        row ->
                            Map.entry(
                                row.id("user_id"),
                                new WebAuthn.Credential(
                                    row.text("id"),
                                    row.text("credential"),
                                    Long.parseLong(row.text("sign_count")))),
                        assertion.id(),
                        webAuthn.relyingParty())
                    .filter(
                        stored ->
                            webAuthn.verify(
                                assertion, challenge, stored.getValue(), stored.getKey()))
                    .map(
                        stored -> {
                          database.update(
                              "update passkeys set sign_count = ?, last_used_at = ? where id = ?",
                              assertion.signCount(),
                              clock.instant(),
                              assertion.id());
                          removals.cancel(stored.getKey());
                          return new Signer(stored.getKey(), amr(assertion.isSyncable()));
                        }));
  }

  public void rename(UUID userId, String id, String name) {
    database.update("update passkeys set name = ? where id = ? and user_id = ?", name, id, userId);
  }

  public boolean remove(UUID userId, String id, UUID sessionId) {
    return database.transaction(
        () -> {
          boolean found =
              database.update("delete from passkeys where id = ? and user_id = ?", id, userId) == 1;
          if (found) {
            log.replaced("passkey.removed", userId, Actor.user(userId), sessionId);
          }
          return found;
        });
  }

  private static String amr(boolean syncable) {
    return syncable ? "swk" : "hwk";
  }
}
