package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.SignedJWT;
import com.sun.net.httpserver.HttpExchange;
import dev.lintel.base.input.Json;
import java.io.IOException;
import java.text.ParseException;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jsoup.nodes.Element;

/** Stands in for Sign in with Apple, as Apple documents it. */
public final class AppleStandIn extends OpenIdStandIn {
  public static final String TEAM = "TEAM123456";
  public static final String KEY_ID = "KEY1234567";
  private static final long SIX_MONTHS = 15_777_000;

  private final Set<String> known = ConcurrentHashMap.newKeySet();

  /** Whom its page in a real browser signs in. */
  public volatile String person = "";

  public AppleStandIn(Clock clock) {
    super(clock);
  }

  /** The form that its page posts. Only a person's first one has their name. */
  public Map<String, String> form(String url, String subject, String email) {
    Map<String, String> form =
        authorize(url, "sub", subject, "email", email, "email_verified", "true");
    if (known.add(subject)) {
      form.put(
          "user",
          Json.write(
              Map.of("name", Map.of("firstName", "Zoë", "lastName", "Apfel"), "email", email)));
    }
    return form;
  }

  @Override
  void check(Map<String, String> request) {
    assertThat(request.get("scope").split(" ")).isSubsetOf("openid", "email", "name");
    assertThat(request).containsEntry("response_mode", "form_post");
    assertThat(request.keySet())
        .isSubsetOf(
            "client_id",
            "nonce",
            "redirect_uri",
            "response_mode",
            "response_type",
            "scope",
            "state");
  }

  @Override
  Map<String, Object> discovery(String path) {
    Map<String, Object> document = endpoints(issuer());
    document.remove("userinfo_endpoint");
    document.put("token_endpoint_auth_methods_supported", List.of("client_secret_post"));
    return document;
  }

  @Override
  boolean authenticates(String authorization, Map<String, String> form)
      throws ParseException, JOSEException {
    SignedJWT secret = SignedJWT.parse(form.getOrDefault("client_secret", ""));
    return authorization == null
        && CLIENT_ID.equals(form.get("client_id"))
        && secret.getHeader().getAlgorithm().equals(JWSAlgorithm.ES256)
        && KEY_ID.equals(secret.getHeader().getKeyID())
        && isSigned(secret, TEAM, issuer(), SIX_MONTHS);
  }

  @Override
  void route(HttpExchange call) throws IOException {
    if (!call.getRequestURI().getPath().equals("/auth")) {
      super.route(call);
      return;
    }
    Map<String, String> fields =
        form(origin() + call.getRequestURI(), person, person + "@privaterelay.appleid.com");
    Element form =
        new Element("form").attr("method", "post").attr("action", lastRequest.get("redirect_uri"));
    fields.forEach(
        (name, value) ->
            form.appendElement("input").attr("type", "hidden").attr("name", name).val(value));
    form.appendElement("button").text("Continue at Apple");
    try (call) {
      call.getResponseHeaders().add("Content-Type", "text/html;charset=UTF-8");
      call.sendResponseHeaders(200, 0);
      call.getResponseBody().write(form.outerHtml().getBytes(UTF_8));
    }
  }

  /** A manifest with one provider. From now on its key is the one that Apple has issued. */
  public String manifest(String key, PemKey issued, String more) {
    clientKey = issued.key();
    return manifest(key, "apple", more)
        .replace(
            "client_secret: '${SECRET}'",
            "team_id: %s, key_id: %s, private_key: %s".formatted(TEAM, KEY_ID, issued.quoted()));
  }
}
