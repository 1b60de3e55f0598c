package dev.lintel.protocol.authorize;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationRequest;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationResponse;
import com.nimbusds.oauth2.sdk.device.DeviceAuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.device.DeviceCode;
import com.nimbusds.oauth2.sdk.device.DeviceCodeGrant;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeviceTest extends ServerTest {
  private static final String TV =
      "token_endpoint_auth_method: none, client_name: Telly, redirect_uris: [], grant_types: [\"urn:ietf:params:oauth:grant-type:device_code\", refresh_token]";

  private Relying tv;

  @BeforeEach
  void register() throws Exception {
    tv = new Relying(node, clock, TV);
  }

  private static DeviceAuthorizationSuccessResponse start(Relying client, String... more)
      throws Exception {
    var request =
        new DeviceAuthorizationRequest.Builder(client.id)
            .scope(Scope.parse("openid email"))
            .endpointURI(client.server.getDeviceAuthorizationEndpointURI());
    Http.with(Map.of(), more).forEach(request::customParameter);
    return DeviceAuthorizationResponse.parse(
            Relying.response(client.send(request.build().toHTTPRequest()).expect(200)))
        .toSuccessResponse();
  }

  private Reply poll(DeviceAuthorizationSuccessResponse codes) throws JOSEException {
    return tv.ask(new DeviceCodeGrant(codes.getDeviceCode()));
  }

  private static Screen open(Browser in, DeviceAuthorizationSuccessResponse codes) {
    return in.open(codes.getVerificationURIComplete().toString());
  }

  @Test
  void aPersonTypesTheCodePassesTheOrdinaryStepsComparesItAndAllows() throws Exception {
    var codes = start(tv);
    assertThat(poll(codes).error()).isEqualTo("authorization_pending");
    String typed =
        " " + codes.getUserCode().getValue().toLowerCase(Locale.ROOT).replace("-", " – ");

    Screen approval =
        browser
            .via(node, otherNode)
            .open(codes.getVerificationURI().toString())
            .submit("user_code", typed)
            .signIn(node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH))
            .choose("tenant", "north")
            .choose("profile", "parent");
    assertThat(approval.text())
        .contains(
            "Connect Telly?",
            codes.getUserCode().getValue(),
            "email address",
            "North School",
            "Parent");
    clock.advanceSeconds(5);
    assertThat(poll(codes).error()).isEqualTo("authorization_pending");
    assertThat(approval.choose("decision", "allow").title()).isEqualTo("Your device is connected");

    clock.advanceSeconds(120);
    HTTPRequest request = tv.token(new DeviceCodeGrant(codes.getDeviceCode()));
    List<Reply> replies =
        Together.run(4, i -> Relying.send(i % 2 == 0 ? node : otherNode, request));
    assertThat(replies)
        .extracting(Reply::error)
        .containsExactlyInAnyOrder(null, "invalid_grant", "invalid_grant", "invalid_grant");
    Tokens tokens =
        tv.tokens(
            replies.stream().filter(reply -> reply.status() == 200).findFirst().orElseThrow());
    assertThat(tokens.idClaims())
        .containsEntry("tenant", "north")
        .containsEntry("active_profile", "parent");
    tv.ask(Relying.refresh(tokens)).expect(200);
    assertThat(open(browser, codes).alert()).contains("already used");
  }

  @Test
  void someoneWhoIsSignedInIsStillAskedAndMayRefuse() throws Exception {
    signIn();
    var codes = start(tv, "prompt", "none");

    assertThat(open(browser, codes).choose("decision", "deny").title())
        .isEqualTo("The device was not connected");
    assertThat(poll(codes).error()).isEqualTo("access_denied");
  }

  @Test
  void theFirstAnswerStands() throws Exception {
    var codes = start(tv);
    UUID first = signIn().userId();
    Screen mine = open(browser, codes);
    Screen theirs = node.browser().open(mine.url()).signIn(node.user());

    mine.choose("decision", "allow");
    assertThat(mine.choose("decision", "allow").title())
        .as("a double click")
        .isEqualTo("Your device is connected");
    assertThat(theirs.choose("decision", "allow").title())
        .isEqualTo("This code is no longer valid");
    theirs.choose("decision", "deny");
    assertThat(tv.tokens(poll(codes)).userId()).isEqualTo(first);
  }

  @Test
  void goingBackToTheApprovalDoesNotUndoARevocation() throws Exception {
    var codes = start(tv);
    Screen connected = open(browser, codes).signIn(node.user()).choose("decision", "allow");
    Tokens tokens = tv.tokens(poll(codes));
    node.post("/oauth2/revoke", "client_id=" + tv.id + "&token=" + tokens.refresh()).expect(200);

    assertThat(browser.open(connected.url()).title()).isEqualTo("This code is no longer valid");
    assertThat(poll(codes).error()).isEqualTo("invalid_grant");
  }

  @Test
  void aTenantThatTheDeviceNamesWinsOrFailsAndItsPageIsConsentToo() throws Exception {
    tv = new Relying(node, clock, TV + ", require_consent: true");
    var refused = start(tv, "tenant", "west");
    var codes = start(tv, "tenant", "south");
    open(browser, refused).signIn(node.user(Fixture.NORTH, Fixture.SOUTH));

    assertThat(poll(refused).error()).isEqualTo("access_denied");
    assertThat(open(browser, codes).choose("decision", "allow").title())
        .isEqualTo("Your device is connected");
    assertThat(tv.tokens(poll(codes)).accessClaims()).containsEntry("tenant", "south");
  }

  @Test
  void pollingTooFastSlowsItDownAndTheCodesExpire() throws Exception {
    var codes = start(tv);
    List<String> answers = new ArrayList<>();
    for (int pause : new int[] {0, 3, 8, 14, 574}) {
      clock.advanceSeconds(pause);
      answers.add(poll(codes).error());
    }
    assertThat(answers)
        .containsExactly(
            "authorization_pending",
            "slow_down",
            "slow_down",
            "authorization_pending",
            "authorization_pending");

    Screen approval = open(browser, codes).signIn(node.user());
    clock.advanceSeconds(1);
    assertThat(approval.choose("decision", "allow").title())
        .isEqualTo("This code is no longer valid");
    assertThat(poll(codes).error()).isEqualTo("expired_token");
    assertThat(open(browser, codes).reply().status()).isEqualTo(400);
  }

  @Test
  void aDeviceCodeIsOneClientsAndDiesWithTheSession() throws Exception {
    var codes = start(tv);
    Relying other = new Relying(node, clock, TV);
    open(browser, codes).signIn(node.user()).choose("decision", "allow");

    assertThat(other.ask(new DeviceCodeGrant(codes.getDeviceCode())).error())
        .isEqualTo("invalid_grant");
    assertThat(
            tv.ask(
                    new DeviceCodeGrant(
                        new DeviceCode(codes.getDeviceCode().getValue().replace("ldc_", "lac_"))))
                .error())
        .isEqualTo("invalid_grant");
    assertThat(node.post("/oauth2/device_authorization", "client_id=public").error())
        .isEqualTo("unauthorized_client");
    assertThat(
            node.post("/oauth2/device_authorization", "scope=secrets&client_id=" + tv.id).error())
        .isEqualTo("invalid_scope");
    shop.logout(browser).choose("decision", "allow");
    assertThat(poll(codes).error()).isEqualTo("invalid_grant");
  }

  @Test
  void anAddressGetsTenWrongCodesInTenMinutesOnAllNodesTogether() throws Exception {
    browser.via(node, otherNode).open(node.issuer() + "/device");
    assertThat(
            Together.run(
                14,
                i ->
                    browser
                        .open(node.issuer() + "/device?user_code=BBBB-BBB" + i)
                        .reply()
                        .status()))
        .filteredOn(status -> status == 400)
        .hasSize(10);
    var codes = start(tv);

    assertThat(open(browser, codes).reply().status()).isEqualTo(429);
    assertThat(open(node.browser(), codes).title()).isEqualTo("Sign in");
    clock.advanceSeconds(600);
    assertThat(open(browser, start(tv)).title()).isEqualTo("Sign in");
  }
}
