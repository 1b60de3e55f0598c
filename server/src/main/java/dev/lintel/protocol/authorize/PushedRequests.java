package dev.lintel.protocol.authorize;

import dev.lintel.authn.steps.SignInRequest;
import dev.lintel.base.db.Database;
import dev.lintel.base.input.Formats;
import dev.lintel.base.input.Problem;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.RequestLimits;
import dev.lintel.protocol.clientproofs.Dpop;
import dev.lintel.protocol.clientproofs.ProofOfPossession;
import dev.lintel.protocol.token.AuthenticatedClient;
import dev.lintel.protocol.token.ProtocolResponses;
import jakarta.servlet.http.HttpServletRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;

/** Pushed authorization requests (RFC 9126). One is spent by its code, not by opening a page. */
@Component
public final class PushedRequests {
  private static final String PREFIX = "urn:ietf:params:oauth:request_uri:";
  private static final Duration LIFETIME = Duration.ofSeconds(90);

  private final RequestReader reader;
  private final ProofOfPossession possession;
  private final RequestLimits limits;
  private final Database database;
  private final Clock clock;

  PushedRequests(
      RequestReader reader,
      ProofOfPossession possession,
      RequestLimits limits,
      Database database,
      Clock clock) {
    this.reader = reader;
    this.possession = possession;
    this.limits = limits;
    this.database = database;
    this.clock = clock;
  }

  /** A proof here does what {@code dpop_jkt} does (RFC 9449 10.1). */
  public Authentication convert(HttpServletRequest request) {
    Client client = AuthenticatedClient.current().clientFor(Client.AUTHORIZATION_CODE);
    limits.countStoredRequest(client);
    AuthorizationRequest pushed =
        reader.open(RequestReader.convert(request, client.clientId()), client);
    if (request.getParameter("request_uri") != null) {
      throw Problem.invalidRequest("A pushed request cannot have a request_uri.");
    }
    if (request.getHeader(Dpop.HEADER) != null) {
      pushed = pushed.boundTo(possession.key(request, client));
    }
    return new AcceptedAuthorization(client, reader.accept(pushed, pushed.callback(true)));
  }

  public Authentication store(Authentication accepted) {
    SignInRequest request = ((AcceptedAuthorization) accepted).signIn();
    database
        .insert("pushed_requests")
        .set("id", request.id())
        .set("client_id", request.clientId())
        .json("request", request)
        .set("expires_at", clock.instant().plus(LIFETIME))
        .run();
    return new ProtocolResponses.Body(
        201,
        Map.of("request_uri", PREFIX + request.id(), "expires_in", LIFETIME.toSeconds()),
        Map.of());
  }

  static boolean isOne(String requestUri) {
    return requestUri.startsWith(PREFIX);
  }

  SignInRequest find(String requestUri, Client client) {
    return Formats.id(requestUri.substring(PREFIX.length()))
        .flatMap(
            id ->
                database.find(
                    "select request from pushed_requests where id = ? and client_id = ? and expires_at > ?",
                    row -> row.json("request", SignInRequest.class),
                    id,
                    client.clientId(),
                    clock.instant()))
        .filter(request -> client.acceptsRedirect(request.callback().redirectUri()))
        .orElseThrow(
            () ->
                new Problem(
                    400,
                    "invalid_request_uri",
                    "The request_uri is unknown, expired, used or another client's."));
  }

  void spend(SignInRequest request) {
    if (request.callback().pushed()) {
      database.update("delete from pushed_requests where id = ?", request.id());
    }
  }
}
