package dev.lintel.authn.sessions;

import dev.lintel.base.db.Database;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.UnaryOperator;
import org.springframework.stereotype.Service;

/** Access tokens that were revoked one by one. */
@Service
public final class RevokedTokens {
  private final Database database;
  private final Audit audit;

  RevokedTokens(Database database, Audit audit) {
    this.database = database;
    this.audit = audit;
  }

  public boolean contains(String tokenId) {
    return database.exists("select from revoked_tokens where token_id = ?", tokenId);
  }

  public boolean containsAny(List<String> tokenIds) {
    return database.exists("select from revoked_tokens where token_id = any(?::text[])", tokenIds);
  }

  /** {@code describe} adds to the record what the caller knows. */
  public void add(String tokenId, Instant tokenExpiry, Actor actor, UnaryOperator<Event> describe) {
    // Kept a little longer than the token lives, for nodes whose clock is behind.
    Instant until = tokenExpiry.plus(Duration.ofMinutes(5));
    database.inTransaction(
        () -> {
          String sql = "insert into revoked_tokens values (?, ?) on conflict do nothing";
          if (database.update(sql, tokenId, until) == 1) {
            audit.record(describe.apply(Event.of("token.revoked", actor, "access_token", tokenId)));
          }
        });
  }
}
