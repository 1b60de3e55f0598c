package dev.lintel.trail.audit;

import dev.lintel.base.api.Batch;
import dev.lintel.base.api.JsonBody;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.FreeData;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Problem;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Entry;
import dev.lintel.base.telemetry.Secrets;
import dev.lintel.directory.tenants.Tenant;
import dev.lintel.directory.tenants.Tenants;
import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.node.ObjectNode;

/** Takes other services' records, each once. They are chained like Lintel's, and sent to no one. */
@Service
final class Ingestion {
  /**
   * @param source the identity that Lintel has verified, never one that the sender claims
   * @param tenantId the only one that it may write about, if it has one
   */
  record Sender(String source, @Nullable UUID tenantId) {}

  record Receipt(String id, String source) {}

  private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
  private static final Function<String, String> ID =
      Formats.matching("[\\w.:=/+-]{1,128}", "must be 1 to 128 letters, digits or _.:=/+-");
  private static final Function<String, String> TYPE =
      Formats.matching("[a-z][a-z0-9_]{0,62}", "must be 1 to 63 lower-case letters, digits or '_'");
  private static final Function<String, String> ACTION =
      Formats.matching(
          "(?=.{3,100}$)[a-z][a-z0-9_-]*(\\.[a-z0-9_-]+)+",
          "must be a name such as order.refunded, of at most 100 characters");

  private final Audit audit;
  private final Tenants tenants;
  private final Database database;
  private final Clock clock;

  Ingestion(Audit audit, Tenants tenants, Database database, Clock clock) {
    this.audit = audit;
    this.tenants = tenants;
    this.database = database;
    this.clock = clock;
  }

  /**
   * Each record is accepted or refused by itself, and the accepted ones are written in one
   * statement.
   */
  List<Batch.Outcome> take(Sender sender, List<JsonBody> bodies) {
    Map<Integer, Batch.Outcome> outcomes = new TreeMap<>();
    Map<Integer, Entry> valid = new TreeMap<>();
    Map<String, Optional<Tenant>> named = new HashMap<>();
    for (int i = 0; i < bodies.size(); i++) {
      try {
        valid.put(
            i,
            bodies
                .get(i)
                .read(
                    fields ->
                        read(fields, sender, name -> named.computeIfAbsent(name, tenants::load))));
      } catch (Problem problem) {
        outcomes.put(i, Batch.Outcome.of(problem));
      }
    }
    Set<UUID> anonymised = anonymised(valid.values());
    valid.replaceAll((i, entry) -> entry.erasing(anonymised));
    // In one order, so that two batches with the same ids cannot wait for each other.
    Set<String> added =
        new HashSet<>(
            audit.recordForeign(
                valid.values().stream().sorted(Comparator.comparing(Entry::eventId)).toList()));
    valid.forEach((i, entry) -> outcomes.put(i, outcome(entry, added.remove(entry.eventId()))));
    return List.copyOf(outcomes.values());
  }

  /** A late record must not bring back what was erased. */
  private Set<UUID> anonymised(Collection<Entry> entries) {
    List<UUID> named =
        entries.stream()
            .flatMap(
                entry ->
                    Stream.concat(
                        Stream.ofNullable(entry.userId()), Stream.ofNullable(entry.originOf())))
            .toList();
    return new HashSet<>(
        database.list(
            "select id from users where id = any(?::uuid[]) and anonymised_at is not null",
            row -> row.id("id"),
            named));
  }

  private Batch.Outcome outcome(Entry entry, boolean added) {
    if (added || isRepeat(entry)) {
      return new Batch.Outcome(
          added ? 201 : 200, new Receipt(entry.eventId(), entry.source()), null, null);
    }
    return Batch.Outcome.of(
        Problem.conflict(
            "id_reused",
            "This id already names a record of another action, actor, tenant or resource."));
  }

  private boolean isRepeat(Entry entry) {
    Function<Entry, List<?>> gist =
        of ->
            Arrays.asList(
                of.action(),
                of.outcome(),
                of.actor(),
                of.tenantId(),
                of.resourceType(),
                of.resourceId());
    return database
        .acrossTenants(
            () ->
                database.find(
                    "select * from audit_events where source = ? and event_id = ? and source <> 'lintel'",
                    Entry::from,
                    entry.source(),
                    entry.eventId()))
        .map(gist)
        .equals(Optional.of(gist.apply(entry)));
  }

  Entry read(Fields fields, Sender sender, Function<String, Optional<Tenant>> tenantNamed) {
    Actor actor = party(fields, "actor").orElse(Actor.SYSTEM);
    Optional<Actor> resource = party(fields, "resource");
    if (!fields.has("resource")) {
      fields.reject("resource", "is missing");
    }
    return new Entry(
        sender.source(),
        fields.required("id", ID),
        fields.optional("occurred_at", this::past).orElseGet(clock::instant),
        fields.required("action", ACTION),
        fields
            .optional("outcome", Formats.oneOf(List.of(Entry.SUCCESS, Entry.FAILURE)))
            .orElse(Entry.SUCCESS),
        actor.type(),
        actor.id(),
        party(fields, "impersonator").orElse(null),
        fields
            .optional("tenant", name -> tenant(tenantNamed.apply(Formats.KEY.apply(name)), sender))
            .orElse(sender.tenantId()),
        fields
            .optional("user_id", Formats.ID)
            .or(() -> resource.flatMap(Ingestion::person))
            .or(() -> person(actor))
            .orElse(null),
        resource.map(Actor::type).orElse(""),
        resource.map(Actor::id).orElse(null),
        FreeData.EMPTY,
        fields.optional("trace_id", ID).orElse(null),
        fields.optional("ip_address", Ingestion::address).orElse(null),
        fields.optional("user_agent", Formats.line(1000).andThen(Secrets::removeFrom)).orElse(null),
        personal(fields));
  }

  /** Lintel cannot tell what in another's details describes a person, so all of it counts. */
  private static @Nullable FreeData personal(Fields fields) {
    ObjectNode personal = fields.data("details").tree();
    for (String side : List.of("before", "after")) {
      if (personal.has(side)) {
        fields.reject("details", "cannot have " + side + ", which belongs beside it");
      } else if (fields.has(side)) {
        personal.set(side, fields.data(side).tree());
      }
    }
    if (personal.toString().length() > Entry.MAX_DETAILS) {
      fields.reject(
          "details,", "before and after must together have at most 16,000 characters as JSON");
    }
    return personal.isEmpty() ? null : new FreeData(Secrets.removeFrom(personal).toString());
  }

  /** A type and an id. The id of a person is spelt one way, so that filters and erasure find it. */
  private static Optional<Actor> party(Fields fields, String key) {
    return fields.object(
        key,
        inner ->
            new Actor(
                inner.required("type", TYPE),
                inner
                    .optional("id", Formats.NAME)
                    .map(id -> Formats.id(id).map(UUID::toString).orElse(id))
                    .orElse(null)));
  }

  private static Optional<UUID> person(Actor party) {
    return Optional.ofNullable(party.id())
        .filter(id -> party.type().equals(Actor.USER))
        .flatMap(Formats::id);
  }

  private static UUID tenant(Optional<Tenant> found, Sender sender) {
    UUID own = sender.tenantId();
    return found
        .filter(tenant -> own == null || tenant.id().equals(own))
        .map(Tenant::id)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    own == null ? "must be a tenant's slug or id" : "must be the client's own"));
  }

  private Instant past(String text) {
    Instant time = Formats.time(text);
    if (time.isAfter(clock.instant().plus(CLOCK_SKEW))) {
      throw new IllegalArgumentException("must not be in the future");
    } else if (time.isBefore(Instant.EPOCH)) {
      throw new IllegalArgumentException("must not be before 1970");
    }
    return time;
  }

  private static String address(String text) {
    return IpAddresses.parse(text.strip())
        .map(InetAddress::getHostAddress)
        .orElseThrow(() -> new IllegalArgumentException("must be an IP address"));
  }
}
