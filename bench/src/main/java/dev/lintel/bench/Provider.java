package dev.lintel.bench;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.Map;

/** A running OpenID provider, with the clients and people that the workloads need. */
interface Provider extends Closeable {
  enum Algorithm {
    RS256,
    ES256
  }

  /** A confidential client that may use the code, refresh and client credentials grants. */
  record Client(
      String id, String secret, Algorithm algorithm, String redirectUri, String machineScope) {}

  /** Someone who needs only a password, if the authorization request carries these parameters. */
  record Person(String username, String password, Map<String, String> parameters) {}

  /** The product and how it was started, for the report. */
  String description();

  URI issuer();

  Client client(Algorithm algorithm);

  /** Each connection, counted from 0, has its own, so that none waits for another's rows. */
  Person person(int connection);

  ProcessHandle server();

  /** The process whose descendants are the rest of the database. */
  ProcessHandle database() throws IOException;

  /** Stops it, then returns how long it takes to be ready again on the same data. */
  Duration restart() throws IOException, InterruptedException;
}
