package dev.lintel.directory.users;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Secret;
import dev.lintel.base.web.Routes;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/**
 * The links in the messages that tell people of a change to their account, each with the addresses
 * from before it.
 */
@Component
final class UndoLinks {
  static final Duration LIFETIME = Duration.ofDays(7);
  private static final String SELECT =
      "select * from contact_changes left join undo_actions using (id)";

  /**
   * A change that someone was told of.
   *
   * @param action the name of its event, or null for a change of address
   */
  record Change(
      long id,
      UUID userId,
      @Nullable String action,
      String sentTo,
      @Nullable String email,
      boolean emailProved,
      @Nullable String phone,
      Instant at) {}

  private final Database database;
  private final Settings settings;
  private final Clock clock;
  private final Digester tokens;

  UndoLinks(Database database, Settings settings, Clock clock, RootKey root) {
    this.database = database;
    this.settings = settings;
    this.clock = clock;
    this.tokens = root.digester("undo links");
  }

  Secret issue(UUID userId, @Nullable String action, Person before, String sentTo) {
    String token = Randoms.token();
    database
        .insert("contact_changes")
        .set("token_digest", tokens.text(token))
        .set("user_id", userId)
        .set("email", before.email())
        .set("email_proved", before.emailVerified())
        .set("phone_number", before.phoneNumberVerified() ? before.phoneNumber() : null)
        .set("sent_to", sentTo)
        .set("changed_at", clock.instant())
        .set("expires_at", clock.instant().plus(LIFETIME))
        .run();
    if (action != null) {
      database.update(
          "insert into undo_actions select id, ? from contact_changes where token_digest = ?",
          action,
          tokens.text(token));
    }
    return new Secret(settings.get(Setting.ISSUER).resolve(Routes.ACCOUNT + "/undo?key=" + token));
  }

  Optional<Change> find(String token) {
    return database.find(
        SELECT + " where token_digest = ? and expires_at > ?",
        UndoLinks::change,
        tokens.text(token),
        clock.instant());
  }

  /** Those that can still be undone, the earliest first. */
  List<Change> of(UUID userId) {
    return database.list(
        SELECT + " where user_id = ? and expires_at > ? order by id",
        UndoLinks::change,
        userId,
        clock.instant());
  }

  void delete(Stream<Change> changes) {
    database.update(
        "delete from contact_changes where id = any(?::bigint[])",
        changes.map(Change::id).toList());
  }

  /**
   * Otherwise an intruder could use a link that they were sent to restore an address that an
   * administrator has removed.
   */
  @EventListener
  void on(ContactsReplaced event) {
    Person now = event.after();
    boolean sameEmail = Objects.equals(event.before().email(), now.email());
    delete(
        of(event.userId()).stream()
            .filter(
                link ->
                    link.sentTo().contains("@")
                        ? !sameEmail && !now.hasEmail(link.sentTo())
                        : !sameEmail || !link.sentTo().equals(now.phoneNumber())));
  }

  @Bean
  static Expiring expiringContactChanges() {
    return new Expiring(List.of("contact_changes"));
  }

  private static Change change(Row row) {
    return new Change(
        row.bigNumber("id"),
        row.id("user_id"),
        row.optionalText("action"),
        row.text("sent_to"),
        row.optionalText("email"),
        row.flag("email_proved"),
        row.optionalText("phone_number"),
        row.time("changed_at"));
  }
}
