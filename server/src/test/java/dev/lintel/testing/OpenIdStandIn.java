package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.lintel.base.input.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Clock;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Stands in for Google or another OpenID provider. It checks the secret, the redirect address and
 * PKCE, and takes a code once.
 */
public final class OpenIdStandIn implements AutoCloseable {
  public static final String CLIENT_ID = "lintel.apps.example";

  /** What its token endpoint does. */
  public enum Fault {
    NONE,
    DOWN,
    SILENT,
    HUGE,
    NOT_JSON,
    REDIRECT,
    FOREIGN_KEY,
    UNSIGNED
  }

  private static final RSAKey FOREIGN = newKey();

  private record Grant(Map<String, String> request, Map<String, Object> claims) {}

  public volatile Fault fault = Fault.NONE;
  public volatile Map<String, Object> userInfo = Map.of();
  public volatile Map<String, String> lastRequest = Map.of();

  private volatile RSAKey key = newKey();
  private final Map<String, Grant> grants = new ConcurrentHashMap<>();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  private final Clock clock;

  public OpenIdStandIn(Clock clock) {
    this.clock = clock;
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/.well-known/openid-configuration",
        call ->
            answer(
                call,
                200,
                Json.write(
                    Map.of(
                        "issuer",
                        issuer(),
                        "authorization_endpoint",
                        issuer() + "/auth",
                        "token_endpoint",
                        issuer() + "/token",
                        "jwks_uri",
                        issuer() + "/certs",
                        "userinfo_endpoint",
                        issuer() + "/userinfo",
                        "authorization_response_iss_parameter_supported",
                        true))));
    server.createContext(
        "/certs", call -> answer(call, 200, new JWKSet(key.toPublicJWK()).toString()));
    server.createContext("/token", this::token);
    server.createContext(
        "/userinfo",
        call -> {
          String bearer = String.valueOf(call.getRequestHeaders().getFirst("Authorization"));
          Map<String, Object> claims =
              new HashMap<>(Map.of("sub", bearer.replace("Bearer for-", "")));
          claims.putAll(userInfo);
          answer(call, bearer.startsWith("Bearer for-") ? 200 : 401, Json.write(claims));
        });
    server.setExecutor(threads);
    server.start();
  }

  public String issuer() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  /** A manifest with one provider, and further keys in YAML's flow style. */
  public String manifest(String key, String type, String more) {
    return "providers: [{key: %s, type: %s, issuer: '%s', client_id: %s, client_secret: '${SECRET}', %s}]"
        .formatted(key, type, issuer(), CLIENT_ID, more);
  }

  public void rotateKey() {
    key = newKey();
  }

  /**
   * Someone signs in. The claims are pairs of name and value, and null takes one away. Returns the
   * callback.
   */
  public String callback(Screen leaving, Object... claims) {
    String url = leaving.destination();
    assertThat(url).startsWith(issuer() + "/auth?");
    Map<String, String> request = Http.query(url);
    assertThat(request)
        .containsEntry("client_id", CLIENT_ID)
        .containsEntry("response_type", "code")
        .containsEntry("code_challenge_method", "S256")
        .containsKeys("state", "nonce");
    assertThat(request.get("scope").split(" ")).contains("openid");
    lastRequest = request;
    String code = UUID.randomUUID().toString();
    grants.put(code, new Grant(request, claims(request.get("nonce"), claims)));
    return request.get("redirect_uri")
        + "?"
        + Http.encode(Map.of("code", code, "state", request.get("state"), "iss", issuer()));
  }

  public Screen signIn(Screen leaving, Object... claims) {
    return leaving.browser().open(callback(leaving, claims));
  }

  /** As a native app gets it. */
  public String idToken(String nonce, Object... claims) {
    return sign(claims(nonce, claims));
  }

  @Override
  public void close() {
    closing.countDown();
    server.stop(0);
    threads.shutdownNow();
  }

  private Map<String, Object> claims(String nonce, Object... changes) {
    long now = clock.instant().getEpochSecond();
    Map<String, Object> claims =
        new HashMap<>(
            Map.of(
                "iss",
                issuer(),
                "aud",
                CLIENT_ID,
                "sub",
                UUID.randomUUID().toString(),
                "nonce",
                nonce,
                "iat",
                now,
                "exp",
                now + 3600));
    for (int i = 0; i < changes.length; i += 2) {
      claims.put((String) changes[i], changes[i + 1]);
    }
    claims.values().removeIf(Objects::isNull);
    return claims;
  }

  private void token(HttpExchange call) throws IOException {
    Map<String, String> form =
        Http.query("/?" + new String(call.getRequestBody().readAllBytes(), UTF_8));
    Grant grant = grants.remove(form.getOrDefault("code", ""));
    if (!App.basic(CLIENT_ID, Fixture.SECRET)
        .equals(call.getRequestHeaders().getFirst("Authorization"))) {
      answer(call, 401, "{\"error\": \"invalid_client\"}");
      return;
    } else if (grant == null
        || !"authorization_code".equals(form.get("grant_type"))
        || !grant.request().get("redirect_uri").equals(form.get("redirect_uri"))
        || !grant
            .request()
            .get("code_challenge")
            .equals(
                CodeChallenge.compute(
                        CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier")))
                    .getValue())) {
      answer(call, 400, "{\"error\": \"invalid_grant\"}");
      return;
    }
    String tokens =
        Json.write(
            Map.of(
                "token_type",
                "Bearer",
                "access_token",
                "for-" + grant.claims().get("sub"),
                "id_token",
                sign(grant.claims())));
    switch (fault) {
      case DOWN -> answer(call, 503, "{}");
      case SILENT -> awaitClosing();
      case HUGE -> answer(call, 200, tokens + " ".repeat(3_000_000));
      case NOT_JSON -> answer(call, 200, "<html>");
      case REDIRECT -> {
        call.getResponseHeaders().add("Location", issuer() + "/certs");
        answer(call, 307, tokens);
      }
      default -> answer(call, 200, tokens);
    }
  }

  private void awaitClosing() {
    try {
      closing.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private String sign(Map<String, Object> claims) {
    JWSObject token =
        new JWSObject(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(key.getKeyID()).build(),
            new Payload(claims));
    if (fault == Fault.UNSIGNED) {
      return new Payload("{\"alg\":\"none\"}").toBase64URL()
          + "."
          + token.getPayload().toBase64URL()
          + ".";
    }
    try {
      token.sign(new RSASSASigner(fault == Fault.FOREIGN_KEY ? FOREIGN : key));
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
    return token.serialize();
  }

  private static RSAKey newKey() {
    try {
      return new RSAKeyGenerator(2048).keyIDFromThumbprint(true).generate();
    } catch (JOSEException e) {
      throw new AssertionError(e);
    }
  }

  private static void answer(HttpExchange call, int status, String body) throws IOException {
    try (call) {
      call.getResponseHeaders().add("Content-Type", "application/json");
      call.sendResponseHeaders(status, 0);
      call.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
