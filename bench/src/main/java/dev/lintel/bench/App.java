package dev.lintel.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** An OAuth client on one connection, which checks every answer that it gets. */
final class App {
  record Tokens(String access, String refresh) {}

  private static final Base64.Encoder BASE64_URL = Base64.getUrlEncoder().withoutPadding();

  private final Connection http;
  private final Endpoints endpoints;
  private final Provider.Client client;
  private final Map<String, String> credentials;

  App(Connection http, Endpoints endpoints, Provider.Client client) {
    this.http = http;
    this.endpoints = endpoints;
    this.client = client;
    byte[] pair = (client.id() + ":" + client.secret()).getBytes(UTF_8);
    this.credentials = Map.of("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
  }

  String machineToken() throws IOException {
    return token(Map.of("grant_type", "client_credentials", "scope", client.machineScope()))
        .jwt("access_token", client.algorithm());
  }

  Tokens refresh(String refreshToken) throws IOException {
    Tokens next =
        personTokens(Map.of("grant_type", "refresh_token", "refresh_token", refreshToken));
    if (next.refresh().equals(refreshToken)) {
      throw new Failure("The refresh token did not rotate.");
    }
    return next;
  }

  void introspect(String token) throws IOException {
    http.post(endpoints.introspection(), credentials, Map.of("token", token))
        .json()
        .requireTrue("active");
  }

  boolean isActive(String token) throws IOException {
    return http.post(endpoints.introspection(), credentials, Map.of("token", token))
        .json()
        .object()
        .path("active")
        .booleanValue();
  }

  void revoke(String token) throws IOException {
    http.post(endpoints.revocation(), credentials, Map.of("token", token)).requireOk();
  }

  void keySet() throws IOException {
    http.get(endpoints.keySet(), Map.of()).json().requireItems("keys");
  }

  /** The whole code flow, in a browser that has never been here. */
  Tokens signIn(Provider.Person person) throws IOException {
    String state = UUID.randomUUID().toString();
    String verifier = UUID.randomUUID() + "." + UUID.randomUUID();
    Map<String, String> request = new HashMap<>(person.parameters());
    request.put("response_type", "code");
    request.put("client_id", client.id());
    request.put("redirect_uri", client.redirectUri());
    request.put("scope", "openid profile email");
    request.put("state", state);
    request.put("nonce", UUID.randomUUID().toString());
    request.put("code_challenge", challenge(verifier));
    request.put("code_challenge_method", "S256");
    URI start = URI.create(endpoints.authorization() + "?" + Forms.encode(request));

    URI callback = new Browser(http, client.redirectUri()).signIn(start, person);
    Map<String, String> answer = Forms.query(callback);
    String code = answer.get("code");
    if (code == null || !state.equals(answer.get("state"))) {
      throw new Failure("Expected a code and the request's state in " + callback);
    }
    return personTokens(
        Map.of(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "redirect_uri",
            client.redirectUri(),
            "code_verifier",
            verifier));
  }

  private Tokens personTokens(Map<String, String> form) throws IOException {
    Reply.Members members = token(form);
    members.jwt("id_token", client.algorithm());
    return new Tokens(
        members.jwt("access_token", client.algorithm()), members.text("refresh_token"));
  }

  private Reply.Members token(Map<String, String> form) throws IOException {
    return http.post(endpoints.token(), credentials, form).json();
  }

  private static String challenge(String verifier) {
    try {
      return BASE64_URL.encodeToString(
          MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
