package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class GoogleTest extends UpstreamTest {
  private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

  @BeforeEach
  void addProvider() {
    node.apply(upstream.manifest(key, "google", "native_client_ids: [android]"));
    node.apply(
        "clients: [{client_id: phone, token_endpoint_auth_method: none, grant_types: ['%s', refresh_token], scope: openid email}]"
            .formatted(EXCHANGE));
  }

  private String nonce(String client) {
    return node.post("/upstream/" + key + "/nonce", "client_id=" + client)
        .expect(200)
        .text("nonce");
  }

  private Reply exchange(String idToken) {
    return node.post(
        "/oauth2/token",
        Http.encode(
            Map.of(
                "grant_type",
                EXCHANGE,
                "client_id",
                "phone",
                "provider",
                key,
                "subject_token",
                idToken,
                "subject_token_type",
                "urn:ietf:params:oauth:token-type:id_token")));
  }

  @Test
  void onlyGooglesOwnMailboxesAreProvedAndItsIssuerMayLackTheScheme() {
    Tokens gmail =
        shop.tokens(
            upstream.signIn(
                leave("scope", "openid email"),
                "email",
                key + "@gmail.com",
                "email_verified",
                true,
                "iss",
                upstream.issuer().replace("http://", "")));
    Tokens other =
        shop.tokens(
            upstream.signIn(
                leave("scope", "openid email"),
                "email",
                key + "@example.org",
                "email_verified",
                true));

    assertThat(shop.open(browser).text()).contains("Sign in with Google");
    assertThat(shop.userInfo(gmail.access()).json()).containsEntry("email_verified", true);
    assertThat(shop.userInfo(other.access()).json()).containsEntry("email_verified", false);
  }

  @Test
  void theHostedDomainIsReadFromTheTokenAndNotFromTheAddress() {
    node.apply(upstream.manifest(key, "google", "hosted_domains: [example.org]"));

    assertSetBack(
        upstream.signIn(leave(), "email", "a@example.org", "email_verified", true),
        "does not belong");
    assertSetBack(upstream.signIn(leave(), "hd", "example.net"), "does not belong");
    assertThat(upstream.signIn(leave(), "hd", "example.org").result()).containsKey("code");
    assertThat(upstream.lastRequest).containsEntry("hd", "example.org");
  }

  @Test
  void aNativeAppExchangesAnIdTokenOnce() {
    String token = upstream.idToken(nonce("phone"), "sub", key, "azp", "android");

    List<Reply> replies = Together.run(3, i -> exchange(token));

    assertThat(replies).extracting(Reply::status).containsExactlyInAnyOrder(200, 400, 400);
    Tokens tokens =
        replies.stream().filter(reply -> reply.status() == 200).findFirst().orElseThrow().tokens();
    assertThat(tokens.userId())
        .isEqualTo(shop.tokens(upstream.signIn(leave(), "sub", key)).userId());
    node.post(
            "/oauth2/token",
            "grant_type=refresh_token&client_id=phone&refresh_token=" + tokens.refresh())
        .expect(200);
  }

  @Test
  void anExchangeIsRefusedForAnotherAppOrNonceOrIfAPageIsNeeded() {
    String old = nonce("phone");
    clock.advanceSeconds(600);

    assertThat(
            Stream.of(
                    upstream.idToken(nonce("phone")),
                    upstream.idToken(nonce("phone"), "azp", "other"),
                    upstream.idToken(nonce("shop"), "azp", "android"),
                    upstream.idToken("made.1.up", "azp", "android"),
                    upstream.idToken(old, "azp", "android"),
                    "not a token")
                .map(token -> exchange(token).error()))
        .containsOnly("invalid_grant");
    assertThat(
            exchange(
                    upstream.idToken(
                        nonce("phone"),
                        "azp",
                        "android",
                        "email",
                        node.user().email(),
                        "email_verified",
                        true))
                .text("error_description"))
        .contains("page");
  }
}
