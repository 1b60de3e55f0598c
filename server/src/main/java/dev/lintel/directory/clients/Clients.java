package dev.lintel.directory.clients;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.lintel.base.api.Concern;
import dev.lintel.base.api.Listing;
import dev.lintel.base.api.Paging;
import dev.lintel.base.db.Changes;
import dev.lintel.base.db.Database;
import dev.lintel.base.db.JsonColumn;
import dev.lintel.base.db.Where;
import dev.lintel.base.input.Fields;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.recording.Audit;
import dev.lintel.base.recording.Event;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.data.annotation.Id;
import org.springframework.data.jdbc.core.JdbcAggregateOperations;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.stereotype.Service;

/** The stored clients. Look-ups come from this node's cache and know only active ones. */
@Service
public final class Clients {
  static final String TOPIC = "clients";

  /** A client with its status, as the API and the audit trail show it. */
  public record Listed(
      @JsonUnwrapped Client client, String status, @Nullable Instant previousSecretExpiresAt) {}

  record Filter(
      Optional<String> search,
      Optional<String> tenant,
      Optional<String> grantType,
      Optional<String> status) {
    static Filter read(Fields fields) {
      return new Filter(
          fields.optional("q", Formats.NAME),
          fields.optional("tenant", Formats.KEY),
          fields.optional("grant_type", Formats.oneOf(Client.GRANT_TYPES)),
          fields.optional("status", Registration.STATUS));
    }
  }

  @Table("clients")
  record Stored(
      @Id String clientId,
      Client metadata,
      List<String> origins,
      String status,
      @Nullable String secretDigest,
      @Nullable String previousSecretDigest,
      @Nullable Instant previousSecretUntil,
      String epoch,
      Instant createdAt) {
    Listed listed() {
      return new Listed(metadata, status, previousSecretUntil);
    }
  }

  private final Database database;
  private final JdbcAggregateOperations aggregates;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Digester secrets;
  private final Function<String, Optional<Stored>> byId;
  private final Function<String, Boolean> byOrigin;
  private final Function<String, Boolean> byPublicRedirect;
  private final ClientReferences references;

  Clients(
      Database database,
      JdbcAggregateOperations aggregates,
      Changes changes,
      Audit audit,
      Clock clock,
      RootKey root,
      ClientReferences references) {
    this.database = database;
    this.aggregates = aggregates;
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.secrets = root.digester("client secrets");
    this.byId = changes.cachedByKey(TOPIC, this::stored);
    this.byOrigin =
        changes.cachedByKey(
            TOPIC,
            origin ->
                database.exists(
                    "select from clients where origins @> ?::text[] and status = 'active' limit 1",
                    List.of(origin)));
    this.byPublicRedirect =
        changes.cachedByKey(
            TOPIC,
            pattern ->
                database.exists(
                    """
                    select from clients, jsonb_array_elements_text(metadata -> 'redirect_uris') uri
                    where metadata ->> 'token_endpoint_auth_method' = 'none' and status = 'active' and uri ~ ? limit 1
                    """,
                    pattern));
    this.references = references;
  }

  public Optional<Client> find(String clientId) {
    return active(clientId).map(Stored::metadata);
  }

  public Optional<Client> authenticate(String clientId, String secret) {
    return active(clientId)
        .filter(
            stored -> {
              Instant overlapEnd = stored.previousSecretUntil();
              return matches(secret, stored.secretDigest())
                  || (overlapEnd != null
                      && overlapEnd.isAfter(clock.instant())
                      && matches(secret, stored.previousSecretDigest()));
            })
        .map(Stored::metadata);
  }

  /**
   * What the id of each of its machine tokens and exchanged tokens starts with. Changing it revokes
   * them all, though none is stored.
   */
  public String epoch(String clientId) {
    return active(clientId).map(Stored::epoch).orElse("");
  }

  public String newTokenId(String clientId) {
    return epoch(clientId) + "." + UUID.randomUUID();
  }

  /** A page may call from wherever a code may be sent, and so from any port that matches. */
  public boolean isRegisteredOrigin(String origin) {
    return isPlausible(origin)
        && (byOrigin.apply(RedirectUris.withoutLoopbackPort(origin))
            || (RedirectUris.withoutLocalhostPort(origin).equals("http://localhost")
                && byPublicRedirect.apply("^http://localhost([:/?]|$)")));
  }

  /** From the database, whatever its status. */
  public Optional<Listed> load(String clientId) {
    return stored(clientId).map(Stored::listed);
  }

  /** Like {@link #load}, and nobody else can save it until the transaction ends. */
  public Optional<Listed> loadLocked(String clientId) {
    return lock(clientId).map(Stored::listed);
  }

  Listed get(String clientId) {
    return load(clientId).orElseThrow(() -> Problem.notFound("client"));
  }

  Listing<Listed> page(Filter filter, Paging paging) {
    Where where =
        new Where()
            .andContains("(client_id || ' ' || (metadata ->> 'client_name'))", filter.search())
            .andIfPresent("metadata ->> 'tenant' = ?", filter.tenant())
            .andIfPresent("metadata -> 'grant_types' @> to_jsonb(?::text)", filter.grantType())
            .andIfPresent("status = ?", filter.status())
            .andIfPresent("client_id > ?", paging.after(id -> id));
    return paging.page(
        list(where, paging.rowsNeeded()).stream(), listed -> listed.client().clientId());
  }

  public List<Listed> list(Where where, int limit) {
    return where.list(
        database,
        "select * from clients",
        "client_id",
        limit,
        row ->
            new Listed(
                row.json("metadata", Client.class),
                row.text("status"),
                row.optionalTime("previous_secret_until")));
  }

  /** Creates or replaces. A confidential client that is given no secret keeps its own. */
  public void save(Registration registration, Actor actor) {
    Client client = registration.client();
    database.inTransaction(
        () -> {
          Optional<Stored> before = lock(client.clientId());
          references.check(client);
          Secret secret = registration.secret();
          String digest =
              secret != null
                  ? secrets.text(secret.value())
                  : client.hasSecret() ? before.orElseThrow().secretDigest() : null;
          // A new secret also ends the overlap of an earlier rotation.
          Optional<Stored> sameSecret =
              before.filter(old -> Objects.equals(old.secretDigest(), digest));
          aggregates.upsert(
              new Stored(
                  client.clientId(),
                  client,
                  List.copyOf(client.origins()),
                  requireNonNullElse(
                      registration.status(), before.map(Stored::status).orElse("active")),
                  digest,
                  sameSecret.map(Stored::previousSecretDigest).orElse(null),
                  sameSecret.map(Stored::previousSecretUntil).orElse(null),
                  before.map(Stored::epoch).orElseGet(Clients::newEpoch),
                  before.map(Stored::createdAt).orElseGet(clock::instant)));
          // A node of release 1 would delete it as unused, and its metadata document bring it back.
          database.update(
              "update clients set unused_until = null where client_id = ? and status = 'disabled'",
              client.clientId());
          changed(
              Event.saved(
                      actor,
                      "client",
                      client.clientId(),
                      before.map(Stored::listed).orElse(null),
                      load(client.clientId()).orElseThrow())
                  .with("secret_changed", before.isPresent() ? sameSecret.isEmpty() : null));
        });
  }

  /** The secret so far works on for the overlap, and any older one stops. */
  Secret rotateSecret(String clientId, Duration overlap, Actor actor) {
    Secret secret = newSecret();
    database.inTransaction(
        () -> {
          Listed before = lock(clientId).orElseThrow(() -> Problem.notFound("client")).listed();
          if (!before.client().hasSecret()) {
            throw Problem.conflict(
                "public_client",
                "The client is public, or proves itself with a key: it has no secret.");
          }
          database.update(
              "update clients set previous_secret_digest = secret_digest, previous_secret_until = ?, secret_digest = ? where client_id = ?",
              overlap.isZero() ? null : clock.instant().plus(overlap),
              secrets.text(secret.value()),
              clientId);
          changed(
              Event.of("client.secret_rotated", actor, "client", clientId)
                  .with("before", before)
                  .with("after", load(clientId).orElseThrow()));
        });
    return secret;
  }

  /** Must run in a transaction. False if there is no such client. */
  public boolean revokeMachineTokens(String clientId) {
    boolean found =
        database.update("update clients set epoch = ? where client_id = ?", newEpoch(), clientId)
            == 1;
    changes.announce(TOPIC);
    return found;
  }

  /** Its grants and consents go with it. */
  public Listed delete(String clientId, Actor actor) {
    Listed before = lock(clientId).orElseThrow(() -> Problem.notFound("client")).listed();
    aggregates.deleteById(clientId, Stored.class);
    changed(Event.deleted(actor, "client", clientId, before));
    return before;
  }

  public static Secret newSecret() {
    return new Secret("lcs_" + Randoms.token());
  }

  @Bean
  static JsonColumn clientColumn() {
    return new JsonColumn(Client.class);
  }

  @Bean
  Concern.Watch oldSecretWatch() {
    return tenantId ->
        tenantId != null
            ? List.of()
            : database.list(
                "select client_id from clients where previous_secret_until between ? and ? order by previous_secret_until limit 20",
                row ->
                    new Concern(
                        "client_secret_expiring",
                        "The old secret of "
                            + row.text("client_id")
                            + " stops working within a week.",
                        row.text("client_id")),
                clock.instant(),
                clock.instant().plus(Duration.ofDays(7)));
  }

  private void changed(Event event) {
    audit.record(event);
    changes.announce(TOPIC);
  }

  private boolean matches(String secret, @Nullable String digest) {
    return digest != null && secrets.matches(secret, digest);
  }

  private Optional<Stored> active(String clientId) {
    return isPlausible(clientId)
        ? byId.apply(clientId).filter(stored -> stored.status().equals("active"))
        : Optional.empty();
  }

  private Optional<Stored> lock(String clientId) {
    // A metadata document and the operator may create the same client at once.
    if (clientId.startsWith(Client.HTTPS) && stored(clientId).isEmpty()) {
      database.lock("new client " + clientId);
    }
    return database.exists("select from clients where client_id = ? for no key update", clientId)
        ? stored(clientId)
        : Optional.empty();
  }

  private Optional<Stored> stored(String clientId) {
    return Optional.ofNullable(aggregates.findById(clientId, Stored.class));
  }

  private static String newEpoch() {
    return HexFormat.of().formatHex(Randoms.bytes(6));
  }

  /** Misses are cached too, so a stranger must not be able to make the keys large. */
  private static boolean isPlausible(String key) {
    return key.length() <= 300;
  }
}
