package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import com.nimbusds.jose.proc.DefaultJOSEObjectTypeVerifier;
import com.nimbusds.jose.proc.JWSVerificationKeySelector;
import com.nimbusds.jose.proc.SecurityContext;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.proc.DefaultJWTClaimsVerifier;
import com.nimbusds.jwt.proc.DefaultJWTProcessor;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionRequest;
import com.nimbusds.oauth2.sdk.TokenIntrospectionResponse;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.AuthenticationResponseParser;
import com.nimbusds.openid.connect.sdk.LogoutRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.UserInfoRequest;
import com.nimbusds.openid.connect.sdk.UserInfoResponse;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.token.OIDCTokens;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.net.URI;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** Whole sign-ins in Chromium. */
@Tag("browser")
class JourneyTest extends ServerTest {
  private static Chromium chromium;
  private static Site site;

  private final User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);

  @BeforeAll
  static void start() throws IOException {
    chromium = new Chromium();
    site = new Site();
    node.apply(
        """
        clients:
          - &site {client_id: RS256, client_secret: "${SECRET}", scope: openid email, audience: api,
                   grant_types: [authorization_code, refresh_token], client_uri: "%2$s/",
                   redirect_uris: "%1$s", post_logout_redirect_uris: "%1$s"}
          - {<<: *site, client_id: ES256, access_token_signed_response_alg: ES256,
             id_token_signed_response_alg: ES256}
        """
            .formatted(site.callback(), site.origin()));
  }

  @AfterAll
  static void stop() {
    chromium.close();
    site.close();
  }

  @BeforeEach
  void newVisitor() {
    chromium.reset();
    site.callbacks.clear();
  }

  @AfterEach
  void thePolicyBlockedNothing() {
    assertThat(chromium.policyViolations()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"RS256", "ES256"})
  void passwordTenantAndProfileGiveTokensThatNimbusAccepts(String algorithm) throws Exception {
    var provider = OIDCProviderMetadata.resolve(new Issuer(node.issuer()));
    var client = new ClientSecretBasic(new ClientID(algorithm), new Secret(Fixture.SECRET));
    var verifier = new CodeVerifier();
    var request =
        new AuthenticationRequest.Builder(
                ResponseType.CODE,
                new Scope("openid", "email"),
                client.getClientID(),
                URI.create(site.callback()))
            .endpointURI(provider.getAuthorizationEndpointURI())
            .state(new State())
            .nonce(new Nonce())
            .codeChallenge(verifier, CodeChallengeMethod.S256)
            .build();

    chromium.driver.get(request.toURI().toString());
    chromium.signIn(user);
    chromium.find("button[value=north]").click();
    chromium.find("button[value=staff]").click();
    chromium.awaitText("h1", "The app");

    var answer =
        AuthenticationResponseParser.parse(
                URI.create(site.callback() + "?" + site.callbacks.get(0).substring(4)))
            .toSuccessResponse();
    assertThat(answer.getState()).isEqualTo(request.getState());
    assertThat(answer.getIssuer()).isEqualTo(provider.getIssuer());
    OIDCTokens tokens =
        tokens(
            provider,
            client,
            new AuthorizationCodeGrant(
                answer.getAuthorizationCode(), request.getRedirectionURI(), verifier));

    JWKSet keys = JWKSet.load(provider.getJWKSetURI().toURL());
    JWSAlgorithm expected = JWSAlgorithm.parse(algorithm);
    var validator =
        new IDTokenValidator(provider.getIssuer(), client.getClientID(), expected, keys);
    var identity = validator.validate(tokens.getIDToken(), request.getNonce());
    assertThat(identity.getStringClaim("tenant")).isEqualTo("north");
    assertThat(identity.getStringClaim("active_profile")).isEqualTo("staff");
    assertThat(verifyAsAnApi(tokens, expected, keys).getStringListClaim("roles"))
        .containsExactly("member", "teacher");

    var userInfo =
        new UserInfoRequest(provider.getUserInfoEndpointURI(), tokens.getBearerAccessToken());
    assertThat(
            UserInfoResponse.parse(userInfo.toHTTPRequest().send())
                .toSuccessResponse()
                .getUserInfo()
                .getEmailAddress())
        .isEqualTo(user.email());
    OIDCTokens refreshed =
        tokens(provider, client, new RefreshTokenGrant(tokens.getRefreshToken()));
    assertThat(validator.validate(refreshed.getIDToken(), null).getSubject())
        .isEqualTo(identity.getSubject());

    var introspection =
        new TokenIntrospectionRequest(
            provider.getIntrospectionEndpointURI(), client, refreshed.getAccessToken());
    assertThat(isActive(introspection)).isTrue();
    chromium.driver.get(
        new LogoutRequest(
                provider.getEndSessionEndpointURI(),
                tokens.getIDToken(),
                request.getRedirectionURI(),
                new State("bye"))
            .toURI()
            .toString());
    chromium.awaitText("h1", "The app");
    assertThat(site.callbacks).last().isEqualTo("GET state=bye");
    assertThat(isActive(introspection)).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "query, true, GET",
    "query, false, GET",
    "form_post, true, POST",
    "form_post, false, POST"
  })
  void bothResponseModesWorkWithAndWithoutScripts(String mode, boolean scripts, String method) {
    chromium.scripts(scripts);

    open("tenant", "south", "response_mode", mode);
    chromium.signIn(user);
    if (!scripts && mode.equals("form_post")) {
      chromium.find("form[data-submits-itself] button").click();
    }

    chromium.awaitText("h1", "The app");
    assertThat(site.callbacks).singleElement().asString().startsWith(method + " code=lac_");
  }

  @Test
  void theKeyboardAloneIsEnoughAndGoingBackIsNoDeadEnd() {
    open();
    chromium.find(".reveal button");
    new Actions(chromium.driver)
        .sendKeys(user.email(), Keys.TAB, user.password(), Keys.TAB, " ")
        .perform();
    assertThat(chromium.find("#password").getDomProperty("type")).isEqualTo("text");
    new Actions(chromium.driver).sendKeys(Keys.TAB, Keys.ENTER).perform();
    chromium.awaitText("h1", "Choose an organisation");
    new Actions(chromium.driver).sendKeys(Keys.TAB, Keys.TAB, Keys.ENTER).perform();
    chromium.awaitText("h1", "The app");
    assertThat(redeem().accessClaims()).containsEntry("tenant", "south");

    chromium.driver.navigate().back();

    chromium.awaitText("h1", "This sign-in is complete");
    chromium.find("main a").click();
    chromium.awaitText("h1", "The app");
  }

  @Test
  void anotherSitesPostStillFindsTheSession() {
    open("tenant", "south");
    chromium.signIn(user);
    chromium.awaitText("h1", "The app");
    chromium.driver.get(site.origin());

    chromium.driver.executeScript(
        """
        const form = Object.assign(document.createElement("form"), {method: "post", action: arguments[0]});
        for (const [name, value] of Object.entries(arguments[1])) {
          form.append(Object.assign(document.createElement("input"), {name, value}));
        }
        document.body.appendChild(form).submit();
        """,
        node.issuer() + "/oauth2/authorize",
        node.app("RS256").request("redirect_uri", site.callback(), "prompt", "none"));

    Together.eventually("the app is called", () -> site.callbacks.size() == 2);
    assertThat(site.callbacks.get(1)).startsWith("GET code=");
  }

  @Test
  void aSinglePageAppCanCallFromItsOwnOriginOnly() {
    String token = publicApp.signIn(node.user()).refresh();
    String script =
        """
        const [issuer, refresh_token, done] = arguments;
        const body = new URLSearchParams({grant_type: "refresh_token", client_id: "public", refresh_token});
        fetch(issuer + "/oauth2/token", {method: "POST", body}).then((response) => response.json())
          .then((tokens) => fetch(issuer + "/userinfo", {headers: {Authorization: "Bearer " + tokens.access_token}}))
          .then((response) => done(String(response.status)), () => done("blocked"));
        """;

    chromium.driver.get(site.origin());
    assertThat(chromium.driver.executeAsyncScript(script, node.issuer(), token)).isEqualTo("200");
    chromium.driver.get(site.origin().replace("127.0.0.1", "other.localhost"));
    chromium.awaitText("h1", "The app");
    assertThat(chromium.driver.executeAsyncScript(script, node.issuer(), token))
        .isEqualTo("blocked");
  }

  @Test
  void thePlaygroundRunsTheFlowAndShowsTheTokens() {
    chromium.driver.get(node.issuer());
    chromium.find("#sign-in").click();
    chromium.signIn(user);
    chromium.find("button[value=north]").click();
    chromium.find("button[value=parent]").click();
    chromium.awaitText("#access-token", "\"permissions\": [\"students.grades:read\"]");
    chromium.awaitText("#user-info", user.email());

    chromium.find("#switch").click();
    chromium.find("button[value=south]").click();
    chromium.awaitText("#id-token", "\"tenant\": \"south\"");
    clock.advanceSeconds(5);
    chromium.find("#refresh").click();
    chromium.awaitText("#id-token", "\"iat\": " + clock.instant().getEpochSecond());
    chromium.find("#sign-out").click();
    chromium.find("#sign-in");

    // An answer that the playground did not ask for, as from a bookmark, starts a new sign-in.
    chromium.driver.get(node.issuer() + "/?code=old&state=old");
    chromium.awaitText("h1", "Sign in");
  }

  @Test
  void aNewPersonRegistersGetsTheirFirstTokenAndLaterRecoversTheirPassword() {
    User newcomer = new User(User.fresh().username(), "plinth marmalade 42");
    open();
    chromium.find("footer a:last-child").click();
    chromium.find("#email").sendKeys(newcomer.email() + "\n");
    chromium.find("#code").sendKeys(mailbox.next(newcomer.email()).code() + "\n");
    chromium.find("#password").sendKeys(newcomer.password() + "\n");
    chromium.awaitText("h1", "The app");
    UUID id = redeem().userId();

    newVisitor();
    open();
    chromium.find("footer a:first-child").click();
    chromium.awaitText("h1", "Reset your password");
    chromium.find("#username").sendKeys(newcomer.email() + "\n");
    chromium.find("#code").sendKeys(mailbox.next(newcomer.email()).code() + "\n");
    chromium.find("#password").sendKeys("another quiet harbour\n");
    chromium.awaitText("h1", "The app");
    assertThat(redeem().userId()).isEqualTo(id);
  }

  private static void open(String... changes) {
    App app = node.app("RS256");
    Map<String, String> request = Http.with(app.request("redirect_uri", site.callback()), changes);
    chromium.driver.get(node.issuer() + "/oauth2/authorize?" + Http.encode(request));
  }

  private static Tokens redeem() {
    String code = Http.query("?" + site.callbacks.get(0).substring(4)).get("code");
    return node.app("RS256").redeem(code, "redirect_uri", site.callback()).tokens();
  }

  private static OIDCTokens tokens(
      OIDCProviderMetadata provider, ClientSecretBasic client, AuthorizationGrant grant)
      throws Exception {
    var request = new TokenRequest.Builder(provider.getTokenEndpointURI(), client, grant).build();
    return OIDCTokenResponse.parse(request.toHTTPRequest().send()).getOIDCTokens();
  }

  private static boolean isActive(TokenIntrospectionRequest request) throws Exception {
    return TokenIntrospectionResponse.parse(request.toHTTPRequest().send())
        .toSuccessResponse()
        .isActive();
  }

  /** RFC 9068 4. */
  private static JWTClaimsSet verifyAsAnApi(OIDCTokens tokens, JWSAlgorithm algorithm, JWKSet keys)
      throws Exception {
    var processor = new DefaultJWTProcessor<SecurityContext>();
    processor.setJWSTypeVerifier(new DefaultJOSEObjectTypeVerifier<>(new JOSEObjectType("at+jwt")));
    processor.setJWSKeySelector(
        new JWSVerificationKeySelector<>(algorithm, new ImmutableJWKSet<>(keys)));
    processor.setJWTClaimsSetVerifier(
        new DefaultJWTClaimsVerifier<>(
            "api",
            new JWTClaimsSet.Builder().issuer(node.issuer()).build(),
            Set.of("sub", "exp", "iat", "jti", "client_id")));
    return processor.process(tokens.getAccessToken().getValue(), null);
  }
}
