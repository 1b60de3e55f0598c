package dev.lintel.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.AuthorizationResponse;
import com.nimbusds.oauth2.sdk.AuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.PushedAuthorizationRequest;
import com.nimbusds.oauth2.sdk.PushedAuthorizationResponse;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.PrivateKeyJWT;
import com.nimbusds.oauth2.sdk.dpop.DefaultDPoPProofFactory;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.JWTID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.token.DPoPAccessToken;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import java.net.URI;
import java.time.Clock;
import java.util.Date;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A client of its own with a key pair, which speaks through Nimbus's OAuth library and discovery.
 */
public final class Relying {
  public static final URI CALLBACK = URI.create(App.CALLBACK);
  private static final AtomicInteger COUNT = new AtomicInteger();

  public final ClientID id = new ClientID("relying-" + COUNT.incrementAndGet());
  public final ECKey key = newKey();
  public final OIDCProviderMetadata server;
  private final Node node;
  private final Clock clock;
  private final boolean isPublic;

  /**
   * The keys are in YAML's flow style, and take the place of the usual ones. KEYS stands for its
   * key set.
   */
  public Relying(Node node, Clock clock, String keys) throws Exception {
    this.node = node;
    this.clock = clock;
    this.isPublic = keys.contains("method: none");
    this.server = OIDCProviderMetadata.parse(node.get("/.well-known/openid-configuration").body());
    node.apply(
        """
        clients:
          - {<<: {token_endpoint_auth_method: private_key_jwt, grant_types: [authorization_code, refresh_token], %s
                  redirect_uris: ["%s"], scope: "openid email orders stock lintel:account", audience: [api]},
             client_id: %s, %s}
        """
            .formatted(keys.contains("jwks") ? "" : "jwks: KEYS,", CALLBACK, id, keys)
            .replace("KEYS", new JWKSet(key).toString()));
  }

  public static ECKey newKey() {
    try {
      return new ECKeyGenerator(Curve.P_256).keyIDFromThumbprint(true).generate();
    } catch (JOSEException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Those of a good assertion about the subject. */
  public JWTClaimsSet.Builder claims(String subject) {
    return new JWTClaimsSet.Builder()
        .issuer(id.getValue())
        .subject(subject)
        .audience(node.issuer())
        .jwtID(UUID.randomUUID().toString())
        .issueTime(in(0))
        .expirationTime(in(60));
  }

  public Date in(long seconds) {
    return Date.from(clock.instant().plusSeconds(seconds));
  }

  public static SignedJWT sign(JWK key, JWTClaimsSet.Builder claims) throws JOSEException {
    JWSAlgorithm algorithm =
        key.getAlgorithm() == null
            ? JWSAlgorithm.ES256
            : JWSAlgorithm.parse(key.getAlgorithm().getName());
    SignedJWT jwt =
        new SignedJWT(
            new JWSHeader.Builder(algorithm).keyID(key.getKeyID()).build(), claims.build());
    jwt.sign(new DefaultJWSSignerFactory().createJWSSigner(key, algorithm));
    return jwt;
  }

  public ClientAuthentication authentication() throws JOSEException {
    return new PrivateKeyJWT(sign(key, claims(id.getValue())));
  }

  public AuthenticationRequest.Builder authorization(String scope) {
    return new AuthenticationRequest.Builder(ResponseType.CODE, Scope.parse(scope), id, CALLBACK)
        .endpointURI(server.getAuthorizationEndpointURI())
        .state(new State("the-state"))
        .nonce(new Nonce("the-nonce"))
        .codeChallenge(new CodeVerifier(App.VERIFIER), CodeChallengeMethod.S256);
  }

  public Screen open(Browser browser, AuthenticationRequest.Builder request) {
    return browser.open(request.build().toURI().toString());
  }

  public HTTPRequest push(AuthenticationRequest.Builder request) throws JOSEException {
    URI endpoint = server.getPushedAuthorizationRequestEndpointURI();
    return (isPublic
            ? new PushedAuthorizationRequest(endpoint, request.build())
            : new PushedAuthorizationRequest(endpoint, authentication(), request.build()))
        .toHTTPRequest();
  }

  /** What the browser is sent to after a push. */
  public AuthenticationRequest.Builder pushed(HTTPRequest push) throws Exception {
    URI uri =
        PushedAuthorizationResponse.parse(response(send(push).expect(201)))
            .toSuccessResponse()
            .getRequestURI();
    return new AuthenticationRequest.Builder(uri, id)
        .endpointURI(server.getAuthorizationEndpointURI());
  }

  public AuthorizationGrant code(Screen result) throws Exception {
    AuthorizationSuccessResponse response =
        AuthorizationResponse.parse(URI.create(result.location())).toSuccessResponse();
    assertThat(response.getIssuer()).isEqualTo(server.getIssuer());
    return new AuthorizationCodeGrant(
        response.getAuthorizationCode(), CALLBACK, new CodeVerifier(App.VERIFIER));
  }

  /** A whole sign-in in a new browser, up to the code. */
  public AuthorizationGrant signIn(User user, String scope) throws Exception {
    return code(open(node.browser(), authorization(scope)).signIn(user));
  }

  public static AuthorizationGrant refresh(Tokens tokens) {
    return new RefreshTokenGrant(new RefreshToken(tokens.refresh()));
  }

  /** With further names and values, of which a name may repeat. */
  public HTTPRequest token(AuthorizationGrant grant, String... more) throws JOSEException {
    URI endpoint = server.getTokenEndpointURI();
    HTTPRequest request =
        (isPublic
                ? new TokenRequest.Builder(endpoint, id, grant)
                : new TokenRequest.Builder(endpoint, authentication(), grant))
            .build()
            .toHTTPRequest();
    for (int i = 0; i < more.length; i += 2) {
      request.setBody(request.getBody() + "&" + Http.encode(Map.of(more[i], more[i + 1])));
    }
    return request;
  }

  public Reply ask(AuthorizationGrant grant, String... more) throws JOSEException {
    return send(token(grant, more));
  }

  /** Adds a DPoP proof, which is also for the request's access token if it has one. */
  public HTTPRequest proved(HTTPRequest request, ECKey device) throws JOSEException {
    String header = request.getAuthorization();
    request.setDPoP(
        proof(
            device,
            request.getMethod().name(),
            request.getURI().toString(),
            header != null && header.startsWith("DPoP ") ? header.substring(5) : null));
    return request;
  }

  public SignedJWT proof(ECKey device, String method, String url, String accessToken)
      throws JOSEException {
    return proof(device, method, url, accessToken, null);
  }

  public SignedJWT proof(ECKey device, String method, String url, String accessToken, Nonce nonce)
      throws JOSEException {
    return new DefaultDPoPProofFactory(device, JWSAlgorithm.ES256)
        .createDPoPJWT(
            new JWTID(),
            method,
            URI.create(url),
            in(0),
            accessToken == null ? null : new DPoPAccessToken(accessToken),
            nonce);
  }

  public Reply send(HTTPRequest request) {
    return send(node, request);
  }

  public static Reply send(Node to, HTTPRequest request) {
    String[] headers =
        request.getHeaderMap().entrySet().stream()
            .flatMap(header -> Stream.of(header.getKey(), header.getValue().get(0)))
            .toArray(String[]::new);
    return Http.send(
        request.getMethod().name(),
        to.direct(request.getURL().toString()),
        request.getBody(),
        headers);
  }

  /** As the library reads them, with the ID token validated. */
  public Tokens tokens(Reply reply) throws Exception {
    OIDCTokens tokens =
        ((OIDCTokenResponse) OIDCTokenResponseParser.parse(response(reply.expect(200))))
            .getOIDCTokens();
    if (tokens.getIDToken() instanceof SignedJWT idToken) {
      validator(idToken).validate(idToken, null);
    }
    return new Tokens(
        tokens.getAccessToken().getValue(),
        tokens.getRefreshToken() == null ? null : tokens.getRefreshToken().getValue(),
        tokens.getIDTokenString());
  }

  public JWKSet serverKeys() throws java.text.ParseException {
    return JWKSet.parse(node.get("/.well-known/jwks.json").body());
  }

  public static HTTPResponse response(Reply reply) {
    HTTPResponse response = new HTTPResponse(reply.status());
    reply
        .headers()
        .map()
        .forEach((name, values) -> response.setHeader(name, values.toArray(String[]::new)));
    response.setBody(reply.body());
    return response;
  }

  private IDTokenValidator validator(SignedJWT idToken) throws java.text.ParseException {
    var validator =
        new IDTokenValidator(
            server.getIssuer(), id, idToken.getHeader().getAlgorithm(), serverKeys());
    // The library goes by the system's clock, and the server by the test's.
    validator.setMaxClockSkew(86_400);
    return validator;
  }
}
