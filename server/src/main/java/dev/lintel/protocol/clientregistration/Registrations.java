package dev.lintel.protocol.clientregistration;

import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.recording.Actor;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Registration;
import dev.lintel.keys.Digester;
import dev.lintel.keys.Randoms;
import dev.lintel.keys.RootKey;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Stores self-registered clients, with the token that manages each. */
@Component
final class Registrations {
  private static final Duration TRIAL = Duration.ofDays(1);
  private static final int MOST_UNUSED = 10_000;

  private final Clients clients;

  private final Database database;
  private final Digester tokens;
  private final Clock clock;

  Registrations(Clients clients, Database database, RootKey root, Clock clock) {
    this.clients = clients;
    this.database = database;
    this.tokens = root.digester("registration tokens");
    this.clock = clock;
  }

  /** Returns its registration access token. */
  Secret create(Registration registration) {
    Secret token = new Secret("lrg_" + Randoms.token());
    database.inTransaction(() -> add(registration, tokens.text(token.value())));
    return token;
  }

  /**
   * Stores the client that a metadata document describes, given the one stored so far, if any.
   * Returns whether that changed anything.
   */
  boolean follow(String clientId, Function<@Nullable Client, Client> described) {
    return database.transaction(
        () -> {
          Clients.Listed before = clients.loadLocked(clientId).orElse(null);
          if (before == null) {
            add(new Registration(described.apply(null), null, null), null);
            return true;
          }
          Client client =
              followsItsDocument(before) ? described.apply(before.client()) : before.client();
          boolean changed = !Json.tree(client).equals(Json.tree(before.client()));
          if (changed) {
            clients.save(new Registration(client, null, null), Actor.client(clientId));
          }
          return changed;
        });
  }

  /** A document must not change a client that people are no longer warned of. */
  static boolean followsItsDocument(Clients.Listed listed) {
    return listed.status().equals("active")
        && listed.client().documentHost() != null
        && hasNoRights(listed.client());
  }

  private static boolean hasNoRights(Client client) {
    return client.platformRole() == null && client.roles().isEmpty() && !client.introspectAny();
  }

  private void add(Registration registration, @Nullable String tokenDigest) {
    Client client = registration.client();
    if (client.isUnvetted()
        && database.exists(
            "select from clients where unused_until is not null offset ? limit 1",
            MOST_UNUSED - 1)) {
      throw new Problem(
          429,
          "rate_limited",
          "Too many registered clients are still unused. Try again later.",
          Map.of("Retry-After", "3600"));
    }
    clients.save(registration, Actor.client(client.clientId()));
    database.update(
        "update clients set registration_digest = ?, unused_until = ? where client_id = ?",
        tokenDigest,
        client.isUnvetted() ? clock.instant().plus(TRIAL) : null,
        client.clientId());
  }

  /**
   * Runs the work with the client locked. Once the operator has disabled it, taken it over or given
   * it rights, whoever registered it has no more say.
   */
  <T> T managing(String clientId, PresentedToken token, Function<Client, T> work) {
    return database.transaction(
        () ->
            work.apply(
                database
                    .find(
                        "select registration_digest from clients where client_id = ? and status = 'active' and registration_digest is not null for no key update",
                        row -> row.text("registration_digest"),
                        clientId)
                    .filter(digest -> tokens.matches(token.value(), digest))
                    .flatMap(digest -> clients.load(clientId))
                    .map(Clients.Listed::client)
                    .filter(client -> client.selfRegistered() && hasNoRights(client))
                    .orElseThrow(
                        () ->
                            token.invalid("This is not the client's registration_access_token."))));
  }

  @Bean
  Job unusedClientsJob() {
    return new Job("unused clients", Duration.ofMinutes(1), this::removeUnused);
  }

  /**
   * Everyone who signs in to one consents, so a consent shows that it is in use. A disabled one
   * stays, or its metadata document would bring it back.
   */
  void removeUnused() {
    record Due(String id, boolean unused) {}
    database.inTransaction(
        () -> {
          for (Due due :
              database.list(
                  """
          update clients c set unused_until = null
          where client_id in (select client_id from clients where unused_until < ? limit 200 for update skip locked)
          returning client_id, status = 'active' and metadata @> '{"self_registered": true, "require_consent": true}'
            and not exists (select from consents where client_id = c.client_id) as unused
          """,
                  row -> new Due(row.text("client_id"), row.flag("unused")),
                  clock.instant())) {
            if (due.unused()) {
              clients.delete(due.id(), Actor.SYSTEM);
            }
          }
        });
  }
}
