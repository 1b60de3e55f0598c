package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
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
import java.text.ParseException;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Stands in for Google or another OpenID provider. It checks the secret or assertion, the redirect
 * address and PKCE, and takes a code once. Subclasses have the habits of other providers.
 */
public class OpenIdStandIn implements AutoCloseable {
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

  private static final RSAKey FIRST = newKey();
  private static final RSAKey FOREIGN = newKey();

  private record Grant(Map<String, String> request, Map<String, Object> claims) {}

  public volatile Fault fault = Fault.NONE;
  public volatile Map<String, Object> userInfo = Map.of();
  public volatile int userInfoStatus = 200;
  public volatile boolean discoverable = true;
  public volatile Map<String, String> lastRequest = Map.of();

  /** If it is set, the client must authenticate with an assertion under this key. */
  public volatile JWK clientKey;

  /** Null for its token endpoint. */
  public volatile String assertionAudience;

  private final Set<String> assertionIds = ConcurrentHashMap.newKeySet();

  private volatile RSAKey key = FIRST;
  private final Map<String, Grant> grants = new ConcurrentHashMap<>();
  private final CountDownLatch closing = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final HttpServer server;
  final Clock clock;

  public OpenIdStandIn(Clock clock) {
    this.clock = clock;
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::route);
    server.setExecutor(threads);
    server.start();
  }

  public final String origin() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public String issuer() {
    return origin();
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
    Map<String, String> answer = authorize(leaving.destination(), claims);
    return lastRequest.get("redirect_uri") + "?" + Http.encode(answer);
  }

  /** Returns the parameters of the answer to an authorization request. */
  final Map<String, String> authorize(String url, Object... claims) {
    assertThat(url).startsWith(origin() + "/auth?");
    Map<String, String> request = Http.query(url);
    assertThat(request)
        .containsEntry("client_id", CLIENT_ID)
        .containsEntry("response_type", "code")
        .containsKeys("state", "nonce");
    check(request);
    lastRequest = request;
    String code = UUID.randomUUID().toString();
    grants.put(code, new Grant(request, claims(request.get("nonce"), claims)));
    Map<String, String> answer = new HashMap<>(Map.of("code", code, "state", request.get("state")));
    if (discovery("").containsKey("authorization_response_iss_parameter_supported")) {
      answer.put("iss", issuer());
    }
    return answer;
  }

  /** Fails where the real one would show an error page. */
  void check(Map<String, String> request) {
    assertThat(request).containsEntry("code_challenge_method", "S256");
    assertThat(request.get("scope").split(" ")).contains("openid");
  }

  /** The document below this path, or an empty one for 404. */
  Map<String, Object> discovery(String path) {
    Map<String, Object> document = new HashMap<>();
    if (path.isEmpty() && discoverable) {
      document.putAll(endpoints(issuer()));
      document.put("authorization_response_iss_parameter_supported", true);
    }
    return document;
  }

  final Map<String, Object> endpoints(String issuer) {
    return new HashMap<>(
        Map.of(
            "issuer", issuer,
            "authorization_endpoint", origin() + "/auth",
            "token_endpoint", origin() + "/token",
            "jwks_uri", origin() + "/certs",
            "userinfo_endpoint", origin() + "/userinfo"));
  }

  Map<String, Object> publicKey() {
    return new HashMap<>(key.toPublicJWK().toJSONObject());
  }

  boolean authenticates(String authorization, Map<String, String> form)
      throws ParseException, JOSEException {
    if (clientKey == null) {
      return App.basic(CLIENT_ID, Fixture.SECRET).equals(authorization);
    }
    SignedJWT assertion = SignedJWT.parse(form.getOrDefault("client_assertion", ""));
    JWTClaimsSet claims = assertion.getJWTClaimsSet();
    return authorization == null
        && !form.containsKey("client_secret")
        && "urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
            .equals(form.get("client_assertion_type"))
        && namesClientKey(assertion.getHeader())
        && isSigned(
            assertion, CLIENT_ID, requireNonNullElse(assertionAudience, origin() + "/token"), 600)
        && assertionIds.add(claims.getJWTID());
  }

  boolean namesClientKey(JWSHeader header) {
    return clientKey.getKeyID().equals(header.getKeyID());
  }

  final boolean isSigned(SignedJWT jwt, String issuer, String audience, long mostSeconds)
      throws ParseException, JOSEException {
    JWTClaimsSet claims = jwt.getJWTClaimsSet();
    long left =
        claims.getExpirationTime().toInstant().getEpochSecond() - clock.instant().getEpochSecond();
    return jwt.verify(
            new DefaultJWSVerifierFactory()
                .createJWSVerifier(jwt.getHeader(), ((AsymmetricJWK) clientKey).toPublicKey()))
        && issuer.equals(claims.getIssuer())
        && CLIENT_ID.equals(claims.getSubject())
        && audience.equals(jwt.getPayload().toJSONObject().get("aud"))
        && claims.getIssueTime() != null
        && left > 0
        && left <= mostSeconds;
  }

  void route(HttpExchange call) throws IOException {
    String path = call.getRequestURI().getPath();
    switch (path) {
      case "/certs" -> answer(call, 200, Json.write(Map.of("keys", List.of(publicKey()))));
      case "/token" -> token(call);
      case "/userinfo" -> {
        String bearer = String.valueOf(call.getRequestHeaders().getFirst("Authorization"));
        Map<String, Object> claims =
            new HashMap<>(Map.of("sub", bearer.replace("Bearer for-", "")));
        claims.putAll(userInfo);
        answer(call, bearer.startsWith("Bearer for-") ? userInfoStatus : 401, Json.write(claims));
      }
      default -> {
        Map<String, Object> document =
            discovery(path.replace("/.well-known/openid-configuration", ""));
        answer(call, document.isEmpty() ? 404 : 200, Json.write(document));
      }
    }
  }

  private boolean isClient(HttpExchange call, Map<String, String> form) {
    try {
      return authenticates(call.getRequestHeaders().getFirst("Authorization"), form);
    } catch (ParseException | JOSEException e) {
      return false;
    }
  }

  static boolean provesChallenge(Map<String, String> request, Map<String, String> form) {
    return !request.containsKey("code_challenge")
        || request
            .get("code_challenge")
            .equals(
                CodeChallenge.compute(
                        CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier")))
                    .getValue());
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
    if (!isClient(call, form)) {
      answer(call, 401, "{\"error\": \"invalid_client\"}");
      return;
    } else if (grant == null
        || !"authorization_code".equals(form.get("grant_type"))
        || !grant.request().get("redirect_uri").equals(form.get("redirect_uri"))
        || !provesChallenge(grant.request(), form)) {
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

  static void answer(HttpExchange call, int status, String body) throws IOException {
    try (call) {
      call.getResponseHeaders().add("Content-Type", "application/json");
      call.sendResponseHeaders(status, 0);
      call.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
