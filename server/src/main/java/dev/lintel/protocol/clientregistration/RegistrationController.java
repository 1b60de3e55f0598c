package dev.lintel.protocol.clientregistration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lintel.base.api.JsonBody;
import dev.lintel.base.api.PresentedToken;
import dev.lintel.base.config.Issuer;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.base.db.Limits;
import dev.lintel.base.input.IpAddresses;
import dev.lintel.base.input.Json;
import dev.lintel.base.input.Problem;
import dev.lintel.base.input.Secret;
import dev.lintel.base.recording.Actor;
import dev.lintel.base.telemetry.Origin;
import dev.lintel.base.web.Allowed;
import dev.lintel.base.web.RequestGuard;
import dev.lintel.base.web.Routes;
import dev.lintel.base.web.Who;
import dev.lintel.directory.clients.Client;
import dev.lintel.directory.clients.Clients;
import dev.lintel.directory.clients.Registration;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** The registration endpoint (RFC 7591 3), and each client's own below it (RFC 7592 2). */
@Controller
@RequestMapping(Routes.REGISTER)
@Allowed(Who.ANYONE)
final class RegistrationController {
  private static final int MAX_BYTES = 32 * 1024;

  private final Registrations registrations;
  private final Metadata metadata;
  private final Clients clients;
  private final Limits limits;
  private final Issuer issuer;
  private final Clock clock;
  private final String mode;
  private final Optional<Secret> initialToken;
  private final int perHour;

  RegistrationController(
      Registrations registrations,
      Metadata metadata,
      Clients clients,
      Limits limits,
      Issuer issuer,
      Clock clock,
      Settings settings) {
    this.registrations = registrations;
    this.metadata = metadata;
    this.clients = clients;
    this.limits = limits;
    this.issuer = issuer;
    this.clock = clock;
    this.mode = settings.get(Setting.CLIENT_REGISTRATION);
    this.initialToken = settings.find(Setting.CLIENT_REGISTRATION_TOKEN);
    this.perHour = settings.get(Setting.CLIENT_REGISTRATIONS_PER_HOUR);
    if (mode.equals("token")) {
      settings.require(Setting.CLIENT_REGISTRATION_TOKEN);
    }
  }

  @PostMapping
  void register(HttpServletRequest request, HttpServletResponse response) throws IOException {
    requireOn();
    boolean withToken = mode.equals("token") || request.getHeader("Authorization") != null;
    if (withToken) {
      PresentedToken token = token(request);
      if (initialToken
          .filter(
              expected ->
                  MessageDigest.isEqual(
                      token.value().getBytes(UTF_8), expected.value().getBytes(UTF_8)))
          .isEmpty()) {
        throw token.invalid("This is not the initial access token.");
      }
    }
    ObjectNode sent = body(request);
    Client client = metadata.read(sent, metadata.fresh(withToken)).client();
    if (!withToken) {
      count("from " + IpAddresses.subscriber(requireNonNull(Origin.current().address())));
    }
    Secret secret = client.hasSecret() ? Clients.newSecret() : null;
    Secret token = registrations.create(new Registration(client, secret, null));
    send(
        response,
        201,
        answer(client, sent.path("scope"), secret, token.value())
            .put("client_id_issued_at", clock.instant().getEpochSecond()));
  }

  @GetMapping("/{id}")
  void read(@PathVariable String id, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    requireOn();
    PresentedToken token = token(request);
    send(
        response,
        200,
        registrations.managing(
            id, token, client -> answer(client, MissingNode.getInstance(), null, token.value())));
  }

  @PutMapping("/{id}")
  void replace(@PathVariable String id, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    requireOn();
    PresentedToken token = token(request);
    ObjectNode sent = body(request);
    send(
        response,
        200,
        registrations.managing(
            id,
            token,
            before -> {
              if (!id.equals(sent.path("client_id").stringValue(null))) {
                throw Metadata.invalid(
                    "client_id must be the client's own." + Refusals.itHas(sent.path("client_id")));
              }
              if (sent.hasNonNull("client_secret")
                  && clients.authenticate(id, sent.path("client_secret").asString("")).isEmpty()) {
                throw Metadata.invalid("client_secret must be the current one.");
              }
              Client client = metadata.read(sent, Json.tree(before)).client();
              count("of " + id);
              Secret secret =
                  client.hasSecret() && !before.hasSecret() ? Clients.newSecret() : null;
              clients.save(new Registration(client, secret, null), Actor.client(id));
              return answer(client, sent.path("scope"), secret, token.value());
            }));
  }

  @DeleteMapping("/{id}")
  void delete(@PathVariable String id, HttpServletRequest request, HttpServletResponse response) {
    requireOn();
    registrations.managing(id, token(request), client -> clients.delete(id, Actor.client(id)));
    response.setStatus(HttpServletResponse.SC_NO_CONTENT);
  }

  private void requireOn() {
    if (mode.equals("off")) {
      throw new Problem(404, "not_found", "Clients cannot register themselves here.");
    }
  }

  private void count(String whose) {
    limits
        .count("registrations " + whose, perHour, Duration.ofHours(1))
        .enforce("There may be " + perHour + " registrations or changes an hour.");
  }

  private ObjectNode answer(Client client, JsonNode scope, @Nullable Secret secret, String token) {
    ObjectNode answer =
        metadata
            .shown(client, scope)
            .put(
                "registration_client_uri",
                issuer.resolve(Routes.REGISTER + "/" + client.clientId()))
            .put("registration_access_token", token);
    return secret == null
        ? answer
        : answer.put("client_secret", secret.value()).put("client_secret_expires_at", 0);
  }

  private static PresentedToken token(HttpServletRequest request) {
    return PresentedToken.in(request)
        .orElseThrow(
            () ->
                new Problem(
                    401,
                    "invalid_token",
                    "Send the token as Bearer.",
                    Map.of("WWW-Authenticate", "Bearer")));
  }

  private static ObjectNode body(HttpServletRequest request) {
    byte[] bytes = RequestGuard.body(request, MAX_BYTES);
    try {
      return JsonBody.parse(bytes).object();
    } catch (Problem problem) {
      throw Metadata.invalid(problem.detail());
    }
  }

  private static void send(HttpServletResponse response, int status, ObjectNode body)
      throws IOException {
    response.setHeader("Cache-Control", "no-store");
    Json.send(response, status, body);
  }
}
