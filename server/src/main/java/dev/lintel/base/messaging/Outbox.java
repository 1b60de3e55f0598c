package dev.lintel.base.messaging;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Expiring;
import dev.lintel.base.input.Json;
import dev.lintel.keys.RootKey;
import dev.lintel.keys.Sealer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;

/** Takes mail for sending. It goes out only if the transaction that wrote it commits. */
@Service
public final class Outbox {
  /** What became of a message. */
  public record Delivery(String state, @Nullable String error) {}

  public static final List<String> STATES = List.of("queued", "sent", "failed", "bounced");
  private static final Duration KEPT = Duration.ofDays(30);

  private final Database database;
  private final Composer composer;
  private final Sealer sealer;
  private final Clock clock;
  private final boolean available;

  Outbox(
      Database database,
      Composer composer,
      RootKey root,
      Clock clock,
      Settings settings,
      Optional<DevMailbox> mailbox) {
    this.database = database;
    this.composer = composer;
    this.sealer = root.sealer("mail");
    this.clock = clock;
    this.available = settings.find(Setting.SMTP_URL).isPresent() || mailbox.isPresent();
  }

  /** Whether mail can go anywhere. What needs mail is not offered without it. */
  public boolean isAvailable() {
    return available;
  }

  /** Returns the id by which to ask what became of it. */
  public UUID send(Message message) {
    return store(message, message.to(), "queued", KEPT);
  }

  /** Does all the work of {@link #send} and sends nothing, so that no delay tells the two apart. */
  public void pretend(Message message) {
    store(message, "", "decoy", Duration.ZERO);
  }

  /** Messages are forgotten after 30 days. */
  public Map<UUID, Delivery> deliveries(List<UUID> ids) {
    return database
        .list(
            "select id, state, last_error from messages where id = any(?::uuid[])",
            row ->
                Map.entry(
                    row.id("id"), new Delivery(row.text("state"), row.optionalText("last_error"))),
            ids)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  Mail open(UUID id, byte[] content) {
    return Json.MAPPER.readValue(sealer.open(content, id.toString()).orElseThrow(), Mail.class);
  }

  @Bean
  static Expiring expiringMessages() {
    return new Expiring(List.of("messages"));
  }

  private UUID store(Message message, String recipient, String state, Duration kept) {
    database.requireTransaction();
    UUID id = UUID.randomUUID();
    Instant now = clock.instant();
    byte[] content =
        sealer.seal(Json.MAPPER.writeValueAsBytes(composer.compose(message)), id.toString());
    database
        .insert("messages")
        .set("id", id)
        .set("kind", message.kind())
        .set("bulk", message.kind().equals(Message.INVITATION))
        .set("recipient", recipient)
        .set("content", content)
        .set("state", state)
        .set("next_attempt_at", now)
        .set("useful_until", now.plus(message.validFor()))
        .set("created_at", now)
        .set("expires_at", now.plus(kept))
        .run();
    return id;
  }
}
