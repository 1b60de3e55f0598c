package dev.lintel.clients;

import static java.util.Objects.requireNonNullElse;

import dev.lintel.events.Actor;
import dev.lintel.events.Audit;
import dev.lintel.events.Event;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import dev.lintel.platform.Changes;
import dev.lintel.platform.Database;
import dev.lintel.platform.Json;
import dev.lintel.platform.Secret;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** The stored clients. Look-ups come from this node's cache and know only active ones. */
@Service
public final class Clients {
  static final String TOPIC = "clients";

  private record Stored(Client client, @Nullable String secretDigest, String status) {
    Map<String, Object> audited() {
      return Map.of("metadata", client, "status", status);
    }
  }

  private final Database database;
  private final Changes changes;
  private final Audit audit;
  private final Clock clock;
  private final Digester secrets;
  private final Function<String, Optional<Stored>> byId;
  private final Function<String, Boolean> byOrigin;

  Clients(Database database, Changes changes, Audit audit, Clock clock, RootKey root) {
    this.database = database;
    this.changes = changes;
    this.audit = audit;
    this.clock = clock;
    this.secrets = root.digester("client secrets");
    this.byId = changes.cachedByKey(TOPIC, this::load);
    this.byOrigin =
        changes.cachedByKey(
            TOPIC,
            origin ->
                database.exists(
                    "select from clients where origins @> ?::text[] and status = 'active' limit 1",
                    List.of(origin)));
  }

  public Optional<Client> find(String clientId) {
    return active(clientId).map(Stored::client);
  }

  public Optional<Client> authenticate(String clientId, String secret) {
    return active(clientId)
        .filter(
            stored ->
                stored.secretDigest() != null && secrets.matches(secret, stored.secretDigest()))
        .map(Stored::client);
  }

  public boolean isRegisteredOrigin(String origin) {
    return isPlausible(origin) && byOrigin.apply(RedirectUris.withoutLoopbackPort(origin));
  }

  public void save(Registration registration, Actor actor) {
    Client client = registration.client();
    Secret secret = registration.secret();
    String digest = secret == null ? null : secrets.text(secret.value());
    database.inTransaction(
        () -> {
          Optional<Stored> before = load(client.clientId());
          String kept = before.map(Stored::status).orElse("active");
          Stored after =
              new Stored(client, digest, requireNonNullElse(registration.status(), kept));
          write(after);
          audit.record(
              Event.saved(
                      actor,
                      "client",
                      client.clientId(),
                      before.map(Stored::audited).orElse(null),
                      after.audited())
                  .with(
                      "secret_changed",
                      before.map(old -> !Objects.equals(old.secretDigest(), digest)).orElse(null)));
          changes.announce(TOPIC);
        });
  }

  private void write(Stored stored) {
    database
        .insert("clients")
        .set("client_id", stored.client().clientId())
        .json("metadata", stored.client())
        .set("secret_digest", stored.secretDigest())
        .set("origins", stored.client().origins())
        .set("status", stored.status())
        .orUpdate("client_id")
        .set("created_at", clock.instant())
        .run();
  }

  private Optional<Stored> active(String clientId) {
    return isPlausible(clientId)
        ? byId.apply(clientId).filter(stored -> stored.status().equals("active"))
        : Optional.empty();
  }

  private Optional<Stored> load(String clientId) {
    return database.find(
        "select * from clients where client_id = ?",
        row ->
            new Stored(
                Json.MAPPER.readValue(row.text("metadata"), Client.class),
                row.optionalText("secret_digest"),
                row.text("status")),
        clientId);
  }

  /** Misses are cached too, so a stranger must not be able to make the keys large. */
  private static boolean isPlausible(String key) {
    return key.length() <= 300;
  }
}
