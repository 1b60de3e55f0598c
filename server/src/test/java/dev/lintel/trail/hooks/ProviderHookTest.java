package dev.lintel.trail.hooks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.federation.Federation;
import dev.lintel.testing.HookService;
import dev.lintel.testing.Http;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.io.IOException;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Hooks and the ways in through other providers. */
class ProviderHookTest extends UpstreamTest {
  private static final String EXCHANGE = "urn:ietf:params:oauth:grant-type:token-exchange";

  @AutoClose private final HookService registration = new HookService("registration", node);
  @AutoClose private final HookService signIn = new HookService("signin", node);

  private long links() {
    return database.count("identities where provider = ?", key);
  }

  private Reply exchange() {
    String nonce =
        node.post("/upstream/" + key + "/nonce", "client_id=" + key).expect(200).text("nonce");
    return node.post(
        "/oauth2/token",
        Http.encode(
            Map.of(
                "grant_type",
                EXCHANGE,
                "client_id",
                key,
                "provider",
                key,
                "subject_token",
                upstream.idToken(
                    nonce,
                    "sub",
                    key,
                    "azp",
                    "android",
                    "email",
                    key + "@gmail.com",
                    "email_verified",
                    true),
                "subject_token_type",
                "urn:ietf:params:oauth:token-type:id_token")));
  }

  @Test
  void aProviderMakesNoAccountWithoutTheHookWhichLearnsThatAnAddressIsNotProved() {
    node.apply(upstream.manifest(key, "oidc", "name: Corp"));
    registration.deny("Only for staff");

    Screen page =
        registration.holdingNoConnection(
            () -> upstream.signIn(leave(browser), "sub", key, "email", key + "@example.org"));

    assertThat(page.text()).contains("No account was created", "Only for staff");
    assertThat(
            Stream.of("/data/user/email", "/data/user/email_verified", "/data/login_method")
                .map(registration.last()::at))
        .containsExactly(key + "@example.org", "false", key);
    assertThat(links()).isZero();
    assertThat(signIn.receiver.calls).isEmpty();
    assertThat(page.follow("Try again").title()).isEqualTo("Sign in");

    registration.allow("{}");
    shop.tokens(upstream.signIn(leave(browser), "sub", key));
    shop.tokens(upstream.signIn(leave(), "sub", key));
    assertThat(registration.receiver.calls).hasSize(2);
    assertThat(signIn.receiver.calls).hasSize(2);
  }

  @Test
  void aNativeExchangePassesBothAndARefusalLeavesNothing() {
    node.apply(upstream.manifest(key, "google", "native_client_ids: [android]"));
    node.apply(
        "clients: [{client_id: %s, token_endpoint_auth_method: none, grant_types: ['%s'], scope: openid}]"
            .formatted(key, EXCHANGE));

    registration.deny("Only for staff");
    assertThat(registration.holdingNoConnection(this::exchange).json())
        .containsEntry("error", "invalid_grant")
        .containsEntry("error_description", "Only for staff");
    assertThat(signIn.receiver.calls).isEmpty();
    registration.allow("{}");
    signIn.fail();
    assertThat(exchange().expect(503).error()).isEqualTo("temporarily_unavailable");
    assertThat(links()).isZero();

    signIn.allow("{'tier': 'gold'}");
    Tokens tokens = signIn.holdingNoConnection(this::exchange).tokens();

    assertThat(tokens.accessClaims())
        .containsEntry("tier", "gold")
        .containsEntry("sub", registration.last().at("/data/user/id"))
        .containsEntry("sub", signIn.last().at("/data/user/id"));
    assertThat(registration.receiver.each("/data/via"))
        .containsExactly("exchange", "exchange", "exchange");
    assertThat(signIn.receiver.each("/data/via")).containsExactly("exchange", "exchange");
  }

  @Test
  void gesundheitsIdPassesThemTooAndItsAccessTokenGetsNoClaims() throws IOException {
    try (Federation federation = new Federation(clock, 0)) {
      Insurers.enrol(node, federation, key, "");
      String person = key.replace("-", "");
      String app = "com.example.app:/callback";
      IntFunction<String> insurer = number -> federation.insurers().get(number).issuer();

      registration.deny("No prescription");
      Screen leaving =
          browser.open(
              node.app("public")
                  .url("provider", key, "idp_iss", insurer.apply(0), "redirect_uri", app));
      assertThat(node.browser().open(Insurers.callback(leaving, person)).result())
          .as("an app without the browser's cookies")
          .containsEntry("error", "access_denied")
          .containsEntry("error_description", "No prescription");

      registration.allow("{}");
      signIn.allow("{'diagnosis': 'F32'}");
      Tokens tokens =
          shop.tokens(Insurers.signIn(leave().choose("insurer", insurer.apply(0)), person));
      assertThat(tokens.accessClaims()).doesNotContainKey("diagnosis");
      assertThat(tokens.idClaims()).containsEntry("diagnosis", "F32");
      assertThat(shop.userInfo(tokens.access()).json()).containsEntry("diagnosis", "F32");

      registration.deny("One account each");
      Screen changed = Insurers.signIn(leave().choose("insurer", insurer.apply(1)), person);
      assertThat(registration.holdingNoConnection(() -> changed.press("Start with a new")).text())
          .contains("One account each");
      assertThat(links()).isOne();
      assertThat(shop.tokens(changed.reload().press("Continue with my account")).userId())
          .isEqualTo(tokens.userId());
    }
  }
}
