package dev.lintel.protocol.logout;

import dev.lintel.base.config.Issuer;
import dev.lintel.base.jobs.Job;
import dev.lintel.base.outbound.Outbound;
import dev.lintel.base.outbound.Unanswered;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.protocol.signing.Jwts;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;

/** Sends the logout tokens. Each app gets only a few threads, so a slow one holds up no other. */
@Component
final class LogoutSender implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(LogoutSender.class);
  private static final int MOST = 64;
  private static final int MOST_PER_CLIENT = 4;
  private static final Duration TIME_SLICE = Duration.ofSeconds(2);
  private static final Duration LIFETIME = Duration.ofMinutes(2);

  private final List<String> working = new CopyOnWriteArrayList<>();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> new Thread(work, "logout"));

  /**
   * However many threads are sending, they take only two of the pool's connections from requests.
   */
  private final Semaphore connections = new Semaphore(2, true);

  private final Logouts logouts;
  private final Clients clients;
  private final Jwts jwts;
  private final Outbound outbound;
  private final Issuer issuer;
  private final Clock clock;

  LogoutSender(
      Logouts logouts, Clients clients, Jwts jwts, Outbound outbound, Issuer issuer, Clock clock) {
    this.logouts = logouts;
    this.clients = clients;
    this.jwts = jwts;
    this.outbound = outbound;
    this.issuer = issuer;
    this.clock = clock;
  }

  @Bean
  Job logoutJob() {
    return new Job("back-channel logout", Duration.ofMillis(500), this::dispatch);
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }

  private void dispatch() {
    List<String> waiting = new ArrayList<>(logouts.waiting());
    Collections.shuffle(waiting);
    for (String clientId : waiting) {
      int own = Collections.frequency(working, clientId);
      if (working.size() < (own == 0 ? MOST : MOST / 2) && own < MOST_PER_CLIENT) {
        working.add(clientId);
        threads.execute(() -> work(clientId));
      }
    }
  }

  private void work(String clientId) {
    long end = System.nanoTime() + TIME_SLICE.toNanos();
    try {
      Optional<Logouts.Notice> next;
      do {
        next = withConnection(() -> logouts.claim(clientId));
        next.ifPresent(this::attempt);
      } while (next.isPresent() && System.nanoTime() - end < 0 && !threads.isShutdown());
    } catch (RuntimeException e) {
      LOG.warn("A logout for {} broke off and will be retried: {}", clientId, e.toString());
    } finally {
      working.remove(clientId);
    }
  }

  /** A disabled app is told too: its own sessions may well go on. */
  private void attempt(Logouts.Notice notice) {
    Optional<String> failure =
        withConnection(
                () ->
                    clients
                        .find(notice.clientId())
                        .or(() -> clients.load(notice.clientId()).map(Clients.Listed::client)))
            .flatMap(client -> send(client, notice));
    if (notice.failures() == 0) {
      failure.ifPresent(
          cause ->
              LOG.warn(
                  "{} was not told of a logout, and will be again: {}", notice.clientId(), cause));
    }
    withConnection(
        () -> {
          failure.ifPresentOrElse(
              cause -> logouts.failed(notice, cause), () -> logouts.done(notice));
          return failure;
        });
  }

  /** Returns why it failed. */
  private Optional<String> send(Client client, Logouts.Notice notice) {
    if (client.backchannelLogoutUri() == null) {
      return Optional.empty();
    }
    Instant now = clock.instant();
    String token =
        jwts.sign(
            Jwts.Type.LOGOUT_TOKEN,
            client.idTokenSignedResponseAlg(),
            Map.of(
                "iss",
                issuer.url(),
                "aud",
                client.clientId(),
                "iat",
                now.getEpochSecond(),
                "exp",
                now.plus(LIFETIME).getEpochSecond(),
                "jti",
                UUID.randomUUID(),
                "sub",
                notice.userId(),
                "sid",
                notice.sessionId(),
                "events",
                Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of())));
    try {
      int status =
          outbound.postForm(
              outbound.destinations(client.selfRegistered()),
              client.backchannelLogoutUri(),
              Map.of("logout_token", token));
      return status / 100 == 2 ? Optional.empty() : Optional.of("It answered " + status);
    } catch (Unanswered e) {
      return Optional.of(e.reason());
    }
  }

  private <T> T withConnection(Supplier<T> work) {
    connections.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      connections.release();
    }
  }
}
