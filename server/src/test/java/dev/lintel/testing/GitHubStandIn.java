package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import dev.lintel.base.input.Json;
import java.io.IOException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Stands in for GitHub, at the paths of its Enterprise Server. It has no discovery document and no
 * ID tokens, and it reports errors with the status 200.
 */
public final class GitHubStandIn extends OpenIdStandIn {
  private record Grant(Map<String, String> request, Map<String, Object> user, List<?> emails) {}

  private final Map<String, Grant> codes = new ConcurrentHashMap<>();
  private final Map<String, Grant> tokens = new ConcurrentHashMap<>();

  public GitHubStandIn(Clock clock) {
    super(clock);
  }

  @Override
  public String issuer() {
    return origin() + "/login/oauth";
  }

  /** Someone signs in. Returns the callback. */
  public String callbackFor(Screen leaving, Map<String, Object> user, List<?> emails) {
    assertThat(leaving.destination()).startsWith(issuer() + "/authorize?");
    lastRequest = Http.query(leaving.destination());
    assertThat(lastRequest)
        .containsEntry("client_id", CLIENT_ID)
        .containsEntry("code_challenge_method", "S256");
    assertThat(lastRequest.getOrDefault("prompt", "select_account")).isEqualTo("select_account");
    String code = UUID.randomUUID().toString();
    codes.put(code, new Grant(lastRequest, user, emails));
    return lastRequest.get("redirect_uri")
        + "?"
        + Http.encode(Map.of("code", code, "state", lastRequest.get("state"), "iss", issuer()));
  }

  @Override
  void route(HttpExchange call) throws IOException {
    Grant grant = tokens.get(String.valueOf(call.getRequestHeaders().getFirst("Authorization")));
    String path = call.getRequestURI().getPath();
    if (path.equals("/login/oauth/access_token")) {
      Map<String, String> answer =
          redeem(Http.query("/?" + new String(call.getRequestBody().readAllBytes(), UTF_8)));
      boolean json = "application/json".equals(call.getRequestHeaders().getFirst("Accept"));
      answer(call, 200, json ? Json.write(answer) : Http.encode(answer));
    } else if (grant == null || !call.getRequestHeaders().containsKey("User-Agent")) {
      answer(call, path.startsWith("/api/") ? 401 : 404, "{}");
    } else if (path.equals("/api/v3/user")) {
      answer(call, 200, Json.write(grant.user()));
    } else if (path.equals("/api/v3/user/emails")
        && grant.request().get("scope").contains("user:email")) {
      answer(call, userInfoStatus, Json.write(grant.emails()));
    } else {
      answer(call, 404, "{}");
    }
  }

  private Map<String, String> redeem(Map<String, String> form) {
    Grant grant = codes.remove(form.get("code"));
    if (!CLIENT_ID.equals(form.get("client_id"))
        || !Fixture.SECRET.equals(form.get("client_secret"))) {
      return Map.of("error", "incorrect_client_credentials");
    } else if (grant == null
        || !grant.request().get("redirect_uri").equals(form.get("redirect_uri"))
        || !provesChallenge(grant.request(), form)) {
      return Map.of("error", "bad_verification_code");
    }
    String token = "gho_" + UUID.randomUUID();
    tokens.put("Bearer " + token, grant);
    return Map.of("access_token", token, "token_type", "bearer");
  }
}
