package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import java.net.URLEncoder;
import java.util.Base64;
import java.util.Map;

/** A client of the fixture. Every call takes name and value pairs that change its parameters. */
public record App(Node node, String id) {
  public static final String CALLBACK = "https://client.example/callback";
  public static final String VERIFIER = "v".repeat(43);

  public Map<String, String> request(String... changes) {
    String challenge =
        CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(VERIFIER)).getValue();
    return Http.with(
        Map.of(
            "response_type", "code",
            "client_id", id,
            "redirect_uri", CALLBACK,
            "scope", "openid",
            "state", "the-state",
            "nonce", "the-nonce",
            "code_challenge", challenge,
            "code_challenge_method", "S256"),
        changes);
  }

  public String url(String... changes) {
    return node.issuer() + "/oauth2/authorize?" + Http.encode(request(changes));
  }

  public Screen open(Browser browser, String... changes) {
    return browser.open(url(changes));
  }

  /** A whole sign-in in a new browser, for someone who has nothing to choose. */
  public Tokens signIn(User user, String... changes) {
    return tokens(open(node.browser(), changes).signIn(user));
  }

  public Tokens tokens(Screen result, String... changes) {
    return redeem(result, changes).tokens();
  }

  public Reply redeem(Screen result, String... changes) {
    assertThat(result.result()).containsKey("code");
    return redeem(result.result().get("code"), changes);
  }

  public Reply redeem(String code, String... changes) {
    return token(
        Map.of(
            "grant_type", "authorization_code",
            "code", code,
            "redirect_uri", CALLBACK,
            "code_verifier", VERIFIER),
        changes);
  }

  public Reply refresh(String token, String... changes) {
    return token(Map.of("grant_type", "refresh_token", "refresh_token", token), changes);
  }

  public Reply machineToken(String... changes) {
    return token(Map.of("grant_type", "client_credentials"), changes);
  }

  public Reply introspect(String token) {
    return call("/oauth2/introspect", Map.of("token", token));
  }

  public boolean isActive(String token) {
    return (Boolean) introspect(token).json().get("active");
  }

  public Reply revoke(String token) {
    return call("/oauth2/revoke", Map.of("token", token));
  }

  public Reply userInfo(String token) {
    return node.get("/userinfo", "Authorization", "Bearer " + token);
  }

  public Screen logout(Browser browser, String... parameters) {
    return browser.open(
        node.issuer() + "/connect/logout?" + Http.encode(Http.with(Map.of(), parameters)));
  }

  public static String basic(String id, String secret) {
    String pair = id + ":" + URLEncoder.encode(secret, UTF_8);
    return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
  }

  private Reply token(Map<String, String> parameters, String... changes) {
    return call("/oauth2/token", Http.with(parameters, changes));
  }

  private Reply call(String route, Map<String, String> parameters) {
    return id.equals("public") || parameters.containsKey("client_secret")
        ? node.post(route, Http.encode(Http.with(parameters, "client_id", id)))
        : node.post(route, Http.encode(parameters), "Authorization", basic(id, Fixture.SECRET));
  }
}
