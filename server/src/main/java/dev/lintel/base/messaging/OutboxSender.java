package dev.lintel.base.messaging;

import static java.util.Objects.requireNonNull;

import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Database;
import dev.lintel.base.jobs.Job;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Sends what is in the outbox, at least once. Nodes share the work. */
@Component
final class OutboxSender {
  private static final Logger LOG = LoggerFactory.getLogger(OutboxSender.class);

  /** Longer than one delivery can take. After it, another node takes over from one that died. */
  private static final Duration CLAIM = Duration.ofMinutes(2);

  private static final List<Duration> PAUSES =
      Stream.of(5, 30, 120, 600, 3600).map(Duration::ofSeconds).toList();

  private record Claimed(UUID id, String kind, Mail mail, int attempts, Instant usefulUntil) {}

  private final Database database;
  private final Outbox outbox;
  private final Clock clock;
  private final Optional<Smtp> smtp;
  private final Optional<DevMailbox> mailbox;
  private final Optional<SmsGateway> gateway;

  OutboxSender(
      Database database,
      Outbox outbox,
      Clock clock,
      Settings settings,
      Optional<DevMailbox> mailbox,
      MeterRegistry metrics) {
    for (String state : List.of("queued", "failed")) {
      Gauge.builder(
              "lintel.messages",
              () -> database.measure("select count(*) from messages where state = ?", state))
          .description("Mails and text messages of the last 30 days")
          .tag("state", state)
          .register(metrics);
    }
    Gauge.builder(
            "lintel.messages.delayed",
            () -> database.measure("select count(*) from " + MessageLog.DELAYED))
        .description("Mails and text messages that wait for another attempt")
        .register(metrics);
    this.gateway = settings.find(Setting.SMS_URL).map(url -> new SmsGateway(settings));
    this.database = database;
    this.outbox = outbox;
    this.clock = clock;
    this.smtp =
        settings
            .find(Setting.SMTP_URL)
            .map(url -> new Smtp(url, settings.get(Setting.MAIL_FROM), clock));
    this.mailbox = mailbox;
  }

  /** Two jobs, so that a slow gateway holds up no mail, nor a slow mail server a text. */
  @Bean
  Job mailJob() {
    return new Job("mail", Duration.ofMillis(500), () -> deliverAll(true, smtp.isPresent()));
  }

  @Bean
  Job smsJob() {
    return new Job(
        "text messages", Duration.ofMillis(500), () -> deliverAll(false, gateway.isPresent()));
  }

  private void deliverAll(boolean mail, boolean connected) {
    while ((connected || mailbox.isPresent()) && !Thread.currentThread().isInterrupted()) {
      Optional<Claimed> next = claim(mail);
      if (next.isEmpty()) {
        return;
      }
      deliver(next.get());
    }
  }

  /** A claim and not a lock, so that a slow mail server holds no database connection. */
  private Optional<Claimed> claim(boolean mail) {
    Instant now = clock.instant();
    return database.find(
        """
        update messages set attempts = attempts + 1, next_attempt_at = ?
        where id = (select id from messages where state = 'queued' and next_attempt_at <= ?
                      and (recipient like '%@%') = ?
                    order by bulk, next_attempt_at, position limit 1 for update skip locked)
        returning *
        """,
        row ->
            new Claimed(
                row.id("id"),
                row.text("kind"),
                outbox.open(row.id("id"), row.bytes("content")),
                row.number("attempts"),
                row.time("useful_until")),
        now.plus(CLAIM),
        now,
        mail);
  }

  private void deliver(Claimed message) {
    if (!clock.instant().isBefore(message.usefulUntil())) {
      giveUp(message, "It could not be sent while it was of use.");
      return;
    }
    try {
      boolean mail = message.mail().to().contains("@");
      if (mail && smtp.isPresent()) {
        smtp.get().send(message.id(), message.mail()).ifPresent(id -> noteRelayId(message, id));
      } else if (!mail && gateway.isPresent()) {
        gateway.get().send(message.id(), message.mail());
      }
      mailbox.ifPresent(box -> box.keep(message.mail()));
      settle(message, "sent", null);
    } catch (Undelivered e) {
      Instant again =
          clock.instant().plus(PAUSES.get(Math.min(message.attempts(), PAUSES.size()) - 1));
      if (e.isPermanent() || !again.isBefore(message.usefulUntil())) {
        giveUp(message, requireNonNull(e.getMessage()));
      } else {
        if (message.attempts() == 1) {
          LOG.warn("Message {} ({}) is delayed: {}", message.id(), message.kind(), e.getMessage());
        }
        database.update(
            "update messages set next_attempt_at = ?, last_error = ? where id = ?",
            again,
            requireNonNull(e.getMessage()),
            message.id());
      }
    }
  }

  private void noteRelayId(Claimed message, String relayId) {
    database.update(
        "insert into relay_ids select id, ? from messages where id = ? on conflict do nothing",
        relayId,
        message.id());
  }

  private void giveUp(Claimed message, String reason) {
    LOG.warn("Message {} ({}) has failed: {}", message.id(), message.kind(), reason);
    settle(message, "failed", reason);
  }

  /** Changes only a queued message, since a bounce may have been reported already. */
  private void settle(Claimed message, String state, @Nullable String error) {
    database.update(
        "update messages set state = ?, last_error = ?, content = null where id = ? and state = 'queued'",
        state,
        error,
        message.id());
  }
}
