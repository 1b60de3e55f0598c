package dev.lintel.trail.webhooks;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.Rank;
import dev.lintel.base.api.RouteScope;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.Row;
import dev.lintel.base.input.Durations;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.relational.core.mapping.Embedded;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.stereotype.Service;

/** The stored webhooks. */
@Service
public final class Webhooks {
  static final String TOPIC = "webhooks";
  private static final int MOST = 20;

  private static final String OWNED =
      Webhook.SELECT + " where tenant_id is not distinct from ?::uuid";

  /** A webhook with the secret that it has just been given. A topic has none. */
  public record WithSecret(@JsonUnwrapped Webhook webhook, @Nullable String secret) {
    @Override
    public String toString() {
      return "WithSecret";
    }
  }

  /** With the columns that only a new webhook is written with. Its {@code secret} is sealed. */
  @Table("webhooks")
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record NewWebhook(
      @Id UUID id,
      @Nullable UUID tenantId,
      @Embedded.Empty Webhook.Definition definition,
      Instant createdAt,
      byte @Nullable [] secret,
      long afterRecord) {}

  private final Database database;
  private final JdbcAggregateOperations aggregates;
  private final Signatures signatures;
  private final Outbound outbound;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Subscriptions subscriptions;
  private final NamesAndAddresses names;

  Webhooks(
      Database database,
      JdbcAggregateOperations aggregates,
      Signatures signatures,
      Outbound outbound,
      Changes changes,
      Audit audit,
      Clock clock,
      Subscriptions subscriptions,
      NamesAndAddresses names) {
    this.subscriptions = subscriptions;
    this.database = database;
    this.aggregates = aggregates;
    this.signatures = signatures;
    this.outbound = outbound;
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.names = names;
  }

  public List<Webhook> list(RouteScope owner) {
    return within(
        owner,
        () ->
            database.list(
                OWNED + " order by created_at, id", row -> shown(owner, row), owner.tenantId()));
  }

  public Webhook get(RouteScope owner, String id) {
    return within(owner, () -> find(owner, id, ""));
  }

  public WithSecret create(RouteScope owner, JsonBody body) {
    Webhook webhook =
        new Webhook(UUID.randomUUID(), owner.tenantId(), definition(owner, body), clock.instant());
    String secret = webhook.definition().url() == null ? null : Signatures.newSecret();
    return within(
        owner,
        () -> {
          database.lock("webhooks of " + owner.tenantId());
          if (list(owner).size() >= MOST) {
            throw Problem.conflict("too_many", "There can be at most " + MOST + " webhooks here.");
          }
          aggregates.insert(
              new NewWebhook(
                  webhook.id(),
                  webhook.tenantId(),
                  webhook.definition(),
                  webhook.createdAt(),
                  secret == null ? null : signatures.seal(webhook.id(), secret),
                  lastRecord()));
          names.keepChoice(webhook);
          changed(
              owner,
              Event.saved(owner.actor(), "webhook", webhook.id(), null, webhook.withoutPath()));
          return new WithSecret(webhook, secret);
        });
  }

  /** The body is a merge patch. */
  public Webhook change(RouteScope owner, String id, JsonBody body) {
    return within(
        owner,
        () -> {
          Webhook before = lock(owner, id);
          Webhook.Definition definition = definition(owner, body.over(before.definition()));
          if ((definition.url() == null) != (before.definition().url() == null)) {
            throw Problem.invalid(
                "A url cannot become a topic, nor a topic a url. Create another webhook.");
          }
          return replace(owner, before, definition);
        });
  }

  /** What is waiting for it is given up. */
  public void delete(RouteScope owner, String id) {
    within(
        owner,
        () -> {
          Webhook before = lock(owner, id);
          aggregates.delete(before);
          changed(
              owner, Event.deleted(owner.actor(), "webhook", before.id(), before.withoutPath()));
          return before;
        });
  }

  public static Duration overlap(Fields fields) {
    return fields.optional("overlap", Durations.between("0s", "30d")).orElse(Duration.ofDays(1));
  }

  /** Both secrets sign for the time of the overlap, so that the receiver can change over. */
  public WithSecret rotateSecret(RouteScope owner, String id, Duration overlap) {
    return within(
        owner,
        () -> {
          Webhook webhook = lock(owner, id);
          if (webhook.definition().url() == null) {
            throw Problem.conflict("no_secret", "Messages to a topic are not signed.");
          }
          String secret = Signatures.newSecret();
          Instant end = clock.instant().plus(overlap);
          database.update(
              "update webhooks set old_secret = secret, old_secret_ends = ?, secret = ? where id = ?",
              end,
              signatures.seal(webhook.id(), secret),
              webhook.id());
          changed(
              owner,
              Event.of("webhook.secret_rotated", owner.actor(), "webhook", webhook.id())
                  .with("old_secret_ends", end));
          return new WithSecret(webhook, secret);
        });
  }

  /** For a receiver that has answered 410, unless the address has changed since. */
  void switchOff(Webhook gone) {
    RouteScope owner = new RouteScope(gone.tenantId(), Actor.SYSTEM, Rank.OWNER, null);
    within(
        owner,
        () -> {
          Webhook now = lock(owner, gone.id().toString());
          Webhook.Definition definition = now.definition();
          return definition.enabled() && Objects.equals(definition.url(), gone.definition().url())
              ? replace(
                  owner,
                  now,
                  new Webhook.Definition(
                      definition.url(),
                      null,
                      definition.events(),
                      definition.description(),
                      false,
                      definition.personalData()))
              : now;
        });
  }

  private Webhook replace(RouteScope owner, Webhook before, Webhook.Definition definition) {
    Webhook after = new Webhook(before.id(), before.tenantId(), definition, before.createdAt());
    aggregates.update(after);
    names.keepChoice(after);
    if (!definition.enabled()) {
      // Once they are due, they are given up.
      database.update(
          "update deliveries set next_attempt_at = ? where webhook_id = ? and state = 'pending' and next_attempt_at > ? and claim is null",
          clock.instant(),
          after.id(),
          clock.instant());
    }
    changed(
        owner,
        Event.saved(owner.actor(), "webhook", after.id(), before.withoutPath(), after.withoutPath())
            .with("url_changed", !Objects.equals(before.definition().url(), definition.url())));
    return after;
  }

  private Webhook.Definition definition(RouteScope owner, JsonBody body) {
    Webhook.Definition definition =
        body.read(
            fields -> Webhook.Definition.read(fields, outbound.destinationsOf(owner.tenantId())));
    if (definition.topic() != null && owner.tenantId() != null) {
      throw Problem.forbidden(
          "Only the installation can publish to a topic, since its credentials are used.");
    }
    return definition;
  }

  <T> T within(RouteScope owner, Supplier<T> work) {
    return database.inTenantOrInstallation(owner.tenantId(), work);
  }

  private Webhook lock(RouteScope owner, String id) {
    return find(owner, id, " for no key update");
  }

  private Webhook find(RouteScope owner, String id, String locking) {
    return Formats.id(id)
        .flatMap(
            found ->
                database.find(
                    OWNED + " and id = ?" + locking,
                    row -> shown(owner, row),
                    owner.tenantId(),
                    found))
        .orElseThrow(() -> Problem.notFound("webhook"));
  }

  private static Webhook shown(RouteScope owner, Row row) {
    return owner.mayChange() ? Webhook.from(row) : Webhook.from(row).withoutPath();
  }

  private long lastRecord() {
    return database
        .acrossTenants(
            () ->
                database.list(
                    "select coalesce(max(id), 0) as id from audit_events",
                    row -> row.bigNumber("id")))
        .get(0);
  }

  private void changed(RouteScope owner, Event event) {
    audit.record(event.in(owner.tenantId()));
    changes.announce(TOPIC);
    database.afterCommit(subscriptions::recheck);
  }
}
