package dev.lintel.standins.federation;

import com.nimbusds.jose.jwk.JWKSet;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A federation master and three insurers, listening on 127.0.0.1 until closed. */
public final class Federation implements AutoCloseable {
  private final Conditions conditions;
  private final Servers servers;
  private final Master master;
  private final List<Insurer> insurers;

  /**
   * Starts the federation with new keys.
   *
   * @param port of the http server, or 0 for any
   */
  public Federation(Clock clock, int port) throws IOException {
    this(clock, port, null);
  }

  /**
   * With {@code xAuthorization}, it is a test environment. That has a fourth provider, the last,
   * which demands this header. It and the master are on the host localhost, which stands for
   * gematik's hosts.
   */
  public Federation(Clock clock, int port, @Nullable String xAuthorization) throws IOException {
    conditions = new Conditions(clock);
    var front = new Routes(conditions);
    var back = new Routes(conditions);
    servers = new Servers(port, front, back);
    UnaryOperator<String> gematik =
        url -> xAuthorization == null ? url : url.replace(Servers.HOST, Servers.NAME);
    master = new Master(gematik.apply(servers.httpUrl()), conditions, front);
    List<Insurer> all = new ArrayList<>();
    for (Profile profile : List.of(Profile.NORTH, Profile.SOUTH, Profile.PRIVATE)) {
      var site = new Site(profile, servers.httpUrl(), servers.httpsUrl(), null);
      all.add(new Insurer(site, master, conditions, front, back));
    }
    if (xAuthorization != null) {
      var site =
          new Site(
              Profile.TEST,
              gematik.apply(servers.httpUrl()),
              gematik.apply(servers.httpsUrl()),
              xAuthorization);
      all.add(new Insurer(site, master, conditions, front, back));
    }
    insurers = List.copyOf(all);
    servers.start();
  }

  public int port() {
    return servers.httpPort();
  }

  public String masterUrl() {
    return master.url();
  }

  /** The master's public JWK set as JSON, to pin. */
  public String masterKeys() {
    return master.publicKeys().toString();
  }

  /** The certificate of the server with the PAR and token endpoints, to trust. */
  public String certificatePem() {
    return servers.certificatePem();
  }

  /**
   * Registers a relying party, as its operator does with gematik. Registering again replaces the
   * entry, and insurers then fetch the statement anew.
   *
   * @param statementKeys asked each time a statement is verified
   * @throws IllegalArgumentException unless the entity URL is on a loopback host
   */
  public void register(
      String entityUrl,
      Supplier<JWKSet> statementKeys,
      List<String> scopes,
      List<String> redirectUris) {
    master.register(new Registration(entityUrl, statementKeys, scopes, redirectUris));
  }

  public List<Insurer> insurers() {
    return insurers;
  }

  /** The switches that are on. The set is live, mutable and thread-safe. */
  public Set<Switch> switches() {
    return conditions.switches();
  }

  /** Why each of the latest requests was refused, oldest first, the routine first 401 included. */
  public List<String> refusals() {
    return conditions.refusals();
  }

  /** Clears switches and refusals, and makes insurers forget relying parties. Counts stay. */
  public void reset() {
    conditions.reset();
    insurers.forEach(Insurer::forgetRelyingParties);
  }

  @Override
  public void close() {
    servers.close();
  }
}
