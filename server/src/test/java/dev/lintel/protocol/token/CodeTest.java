package dev.lintel.protocol.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeTest extends ServerTest {
  private Screen authorize() {
    return shop.open(browser).signIn(node.user(Fixture.NORTH));
  }

  @Test
  void aCodeLivesSixtySeconds() {
    Screen first = authorize();
    Screen second = shop.open(browser);

    clock.advanceSeconds(59);
    assertThat(shop.redeem(first).error()).isNull();
    clock.advanceSeconds(1);
    assertThat(shop.redeem(second).error()).isEqualTo("invalid_grant");
  }

  @Test // RFC 6749 4.1.2
  void aReplayEvenLongAfterRevokesWhatTheCodeGave() {
    Screen result = authorize();
    Tokens tokens = shop.tokens(result);
    clock.advance(Duration.ofMinutes(10));

    assertThat(shop.redeem(result).error()).isEqualTo("invalid_grant");
    assertThat(shop.isActive(tokens.access())).isFalse();
    assertThat(shop.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
  }

  @Test
  void ofParallelRedemptionsOnTwoNodesOneWinsAndIsRevoked() {
    authorize();
    for (int round = 0; round < 5; round++) {
      Screen result = shop.open(browser);

      List<Reply> replies =
          Together.run(8, i -> (i % 2 == 0 ? node : otherNode).app("shop").redeem(result));

      assertThat(replies).filteredOn(reply -> "invalid_grant".equals(reply.error())).hasSize(7);
      Reply winner =
          replies.stream().filter(reply -> reply.status() == 200).findAny().orElseThrow();
      assertThat(shop.isActive(winner.tokens().access())).isFalse();
    }
  }

  @Test
  void whoeverHasOnlySeenTheCodeCanNeitherUseNorSpoilIt() {
    Screen result = authorize();
    Runnable attempts =
        () ->
            assertThat(
                    List.of(
                        shop.redeem(result, "code_verifier", "w".repeat(43)),
                        shop.redeem(result, "code_verifier", null),
                        shop.redeem(result, "redirect_uri", App.CALLBACK + "2"),
                        shop.redeem(result, "redirect_uri", null, "code_verifier", null),
                        blog.redeem(result),
                        publicApp.redeem(result)))
                .extracting(Reply::error)
                .containsOnly("invalid_grant");

    attempts.run();
    Tokens tokens = shop.tokens(result);
    attempts.run();

    assertThat(shop.isActive(tokens.access())).isTrue();
  }

  @ParameterizedTest // RFC 7636 4.1
  @CsvSource({"42, 400", "43, 200", "128, 200", "129, 400"})
  void aVerifierHas43To128Characters(int length, int status) throws Exception {
    String verifier = "x".repeat(length);
    byte[] digest = MessageDigest.getInstance("SHA-256").digest(verifier.getBytes(UTF_8));
    String challenge = Base64.getUrlEncoder().withoutPadding().encodeToString(digest);
    Screen result = shop.open(browser, "code_challenge", challenge).signIn(node.user());

    assertThat(shop.redeem(result, "code_verifier", verifier).status()).isEqualTo(status);
  }

  @Test // RFC 9700 2.1.1
  void aVerifierWithoutAChallengeIsRefused() {
    App lenient = node.app("no-pkce");
    Screen result = lenient.open(browser, "code_challenge", null).signIn(node.user());

    assertThat(lenient.redeem(result).error()).isEqualTo("invalid_grant");
  }

  @Test // OAuth 2.1, 4.1.3
  void onlyACodeWithPkceIsRedeemedWithoutItsAddress() {
    assertThat(shop.redeem(authorize(), "redirect_uri", null).error()).isNull();
    assertThat(publicApp.redeem(publicApp.open(browser), "redirect_uri", "").error()).isNull();

    App lenient = node.app("no-pkce");
    Screen result = lenient.open(browser, "code_challenge", null);
    Reply refusal = lenient.redeem(result, "code_verifier", null, "redirect_uri", null);
    assertThat(refusal.error()).isEqualTo("invalid_grant");
    assertThat(refusal.text("error_description")).contains("redirect_uri is missing");
    assertThat(lenient.redeem(result, "code_verifier", null).error()).isNull();
  }

  @Test
  void aCodeAndARefreshTokenDoNotPassForEachOther() {
    Screen result = authorize();
    String code = result.result().get("code");

    assertThat(shop.refresh(code).error()).isEqualTo("invalid_grant");
    assertThat(shop.refresh(code.replace("lac_", "lrt_")).error()).isEqualTo("invalid_grant");
    Tokens tokens = shop.tokens(result);
    assertThat(shop.redeem(tokens.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(shop.isActive(tokens.refresh())).isTrue();
  }

  @Test
  void anUnspentCodeEndsWithTheSessionEvenWithOfflineAccess() {
    Tokens tokens = signIn();
    Screen result = shop.open(browser, "scope", "openid offline_access");

    shop.logout(browser, "id_token_hint", tokens.id());

    assertThat(shop.redeem(result).error()).isEqualTo("invalid_grant");
  }

  @Test
  void aClientWithoutTheRefreshGrantGetsNoRefreshToken() {
    App app = node.app("no-refresh");
    Tokens tokens = app.signIn(node.user());

    assertThat(tokens.refresh()).isNull();
    assertThat(app.isActive(tokens.access())).isTrue();
    assertThat(app.refresh("anything").error()).isEqualTo("unauthorized_client");
  }
}
