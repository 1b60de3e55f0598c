package dev.lintel.protocol.authorize;

import dev.lintel.authn.sessions.Grants;
import dev.lintel.authn.steps.Callback;
import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.db.Database;
import dev.lintel.directory.clients.Client;
import dev.lintel.keys.Digester;
import dev.lintel.keys.RootKey;
import dev.lintel.protocol.token.IssuedTokens;
import java.security.SecureRandom;
import java.text.Normalizer;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** The devices that wait for a person (RFC 8628). */
@Component
final class DeviceRequests {
  static final int PAUSE_SECONDS = 5;

  /** No vowels, so no words (6.1). Eight of them are 34 bits. */
  private static final String LETTERS = "BCDFGHJKLMNPQRSTVWXZ";

  record State(@Nullable UUID approvedIn, boolean denied, Instant endsAt) {}

  private final Database database;
  private final Grants grants;
  private final Digester codes;
  private final Clock clock;
  private final SecureRandom random = new SecureRandom();

  DeviceRequests(Database database, Grants grants, RootKey root, Clock clock) {
    this.database = database;
    this.grants = grants;
    this.codes = root.digester("user codes");
    this.clock = clock;
  }

  /** Returns the user code. */
  String add(SignInRequest request, Duration lifetime) {
    Instant end = clock.instant().plus(lifetime);
    while (true) {
      String code =
          written(
              random
                  .ints(8, 0, LETTERS.length())
                  .mapToObj(at -> LETTERS.substring(at, at + 1))
                  .collect(Collectors.joining()));
      if (database
          .insert("device_requests")
          .set("id", request.id())
          .set("code_digest", codes.text(code))
          .set("client_id", request.clientId())
          .json("request", request)
          .set("pause", PAUSE_SECONDS)
          .set("ends_at", end)
          .set("expires_at", end.plus(Duration.ofMinutes(10)))
          .unlessTaken("code_digest")
          .run()) {
        return code;
      }
    }
  }

  /**
   * For a browser that has brought the code, in any case and with any punctuation. Each gets a
   * request of its own.
   */
  Optional<SignInRequest> waitingFor(String typed) {
    String letters =
        Normalizer.normalize(typed, Normalizer.Form.NFKC)
            .toUpperCase(Locale.ROOT)
            .replaceAll("[^\\p{L}\\p{N}]", "");
    return letters.length() != 8
        ? Optional.empty()
        : database
            .find(
                "select request from device_requests where code_digest = ? and approved_in is null and not denied and ends_at > ?",
                row -> row.json("request", SignInRequest.class),
                codes.text(written(letters)),
                clock.instant())
            .map(
                stored ->
                    new SignInRequest(
                        UUID.randomUUID(),
                        clock.instant(),
                        stored.clientId(),
                        stored.scopes(),
                        stored.claims(),
                        stored.parameters(),
                        Callback.to(
                            stored.callback().redirectUri(),
                            stored.callback().locales(),
                            new Callback.Device(stored.id(), written(letters))),
                        stored.codeParameters()));
  }

  /** False if it is too late: the first answer stands. */
  boolean approve(Callback.Device device, String clientId, UUID grantId) {
    return database.transaction(
        () -> {
          Optional<Instant> end =
              database.find(
                  """
      update device_requests d set approved_in = g.request_id from grants g
      where g.id = ? and d.id = ? and coalesce(approved_in = g.request_id, true) and not denied and d.ends_at > ?
      returning d.ends_at
      """,
                  row -> row.time("ends_at"),
                  grantId,
                  device.id(),
                  clock.instant());
          end.ifPresentOrElse(
              until -> grants.keepUnspent(grantId, until),
              () -> grants.revoke(grantId, clientId, "device_gone"));
          return end.isPresent();
        });
  }

  /** The device's code goes with the tokens, so that no later approval can bring it back. */
  Optional<IssuedTokens> spend(UUID id, Supplier<Optional<IssuedTokens>> issuing) {
    return database.transaction(
        () ->
            database.update("delete from device_requests where id = ?", id) == 1
                ? issuing.get()
                : Optional.empty());
  }

  /** False if it was approved before. */
  boolean deny(Callback.Device device) {
    return database.update(
            "update device_requests set denied = true where id = ? and approved_in is null",
            device.id())
        == 1;
  }

  Optional<State> find(UUID id, Client client) {
    return database.find(
        "select * from device_requests where id = ? and client_id = ?",
        row -> new State(row.optionalId("approved_in"), row.flag("denied"), row.time("ends_at")),
        id,
        client.clientId());
  }

  /** Notes a poll. One that is early, beyond a second's grace, makes the pause longer (3.5). */
  boolean isTooSoon(UUID id) {
    Instant now = clock.instant();
    return database.update(
                "update device_requests set polled_at = ? where id = ? and coalesce(polled_at + (pause - 1) * interval '1 second' <= ?, true)",
                now,
                id,
                now)
            == 0
        && database.update(
                "update device_requests set polled_at = ?, pause = least(pause + 5, 300) where id = ?",
                now,
                id)
            == 1;
  }

  private static String written(String letters) {
    return letters.substring(0, 4) + "-" + letters.substring(4);
  }
}
