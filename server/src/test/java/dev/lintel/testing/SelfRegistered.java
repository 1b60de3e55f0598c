package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;

/** A public client that came by registration or by a metadata document. */
public record SelfRegistered(Node node, String id) {
  /** Metadata that is enough, in JSON with ' for ". */
  public static final String METADATA =
      "'client_name': 'Assistant', 'redirect_uris': ['https://client.example/callback'], 'grant_types': ['authorization_code', 'refresh_token', 'urn:ietf:params:oauth:grant-type:device_code']";

  public static SelfRegistered at(Node node) {
    Reply reply =
        register(node.browser(), node, METADATA + ", 'token_endpoint_auth_method': 'none'");
    return new SelfRegistered(node, reply.expect(201).text("client_id"));
  }

  /** From the browser's own address. */
  public static Reply register(Browser browser, Node node, String members) {
    return browser
        .header("Content-Type", "application/json")
        .exchange("POST", node.issuer() + "/oauth2/register", Api.json("{" + members + "}"));
  }

  /** In a new browser. */
  public Screen open(String... changes) {
    return node.app(id).open(node.browser(), changes);
  }

  /** Allows it on the consent page, and redeems the code. */
  public Reply allow(Screen consent, String... changes) {
    Map<String, String> result = consent.choose("decision", "allow").result();
    assertThat(result).containsKey("code");
    return call(
        "/oauth2/token",
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            result.get("code"),
            "redirect_uri",
            App.CALLBACK,
            "code_verifier",
            App.VERIFIER),
        changes);
  }

  public Tokens signIn(User user, String... changes) {
    return allow(open(changes).signIn(user)).tokens();
  }

  public Reply refresh(Tokens tokens, String... changes) {
    return call(
        "/oauth2/token",
        Map.of("grant_type", "refresh_token", "refresh_token", tokens.refresh()),
        changes);
  }

  public Reply call(String route, Map<String, String> parameters, String... changes) {
    return node.post(
        route, Http.encode(Http.with(Http.with(parameters, "client_id", id), changes)));
  }
}
