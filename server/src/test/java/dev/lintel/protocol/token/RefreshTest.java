package dev.lintel.protocol.token;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Reply;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RefreshTest extends ServerTest {
  @Test
  void aRepeatWithinTenSecondsGetsTheSameSuccessor() {
    String first = signIn().refresh();
    String second = shop.refresh(first).tokens().refresh();
    clock.advance(Duration.ofMillis(9_999));

    Tokens repeated = otherNode.app("shop").refresh(first).tokens();

    assertThat(repeated.refresh()).isEqualTo(second).isNotEqualTo(first);
    assertThat(shop.isActive(repeated.access())).isTrue();
    assertThat(shop.refresh(second).error()).isNull();
  }

  @Test
  void aLaterRepeatEndsTheGrantAndRepeatsDoNotExtendTheWindow() {
    String first = signIn().refresh();
    Tokens second = shop.refresh(first).tokens();
    clock.advanceSeconds(6);
    assertThat(shop.refresh(first).error()).isNull();
    clock.advanceSeconds(4);

    assertThat(shop.refresh(first).error()).isEqualTo("invalid_grant");

    assertThat(shop.refresh(second.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(shop.isActive(second.access())).isFalse();
    assertThat(isSignedIn()).isTrue();
  }

  @Test
  void anOlderTokenEndsTheGrantAtOnce() {
    String first = signIn().refresh();
    String third = shop.refresh(shop.refresh(first).tokens().refresh()).tokens().refresh();

    assertThat(shop.refresh(first).error()).isEqualTo("invalid_grant");
    assertThat(shop.refresh(third).error()).isEqualTo("invalid_grant");
  }

  @Test
  void parallelRefreshesOnTwoNodesDoNotForkTheGrant() {
    String token = signIn().refresh();
    for (int round = 0; round < 5; round++) {
      String current = token;
      Set<String> successors =
          Set.copyOf(
              Together.run(
                  8,
                  i ->
                      (i % 2 == 0 ? node : otherNode)
                          .app("shop")
                          .refresh(current)
                          .tokens()
                          .refresh()));

      assertThat(successors).hasSize(1).doesNotContain(current);
      token = successors.iterator().next();
    }
    assertThat(shop.isActive(token)).isTrue();
  }

  @Test
  void aRevocationThatRacesARefreshWins() {
    signIn();
    for (int round = 0; round < 10; round++) {
      String token = shop.tokens(shop.open(browser)).refresh();

      Reply refresh =
          Together.run(2, i -> i == 0 ? shop.refresh(token) : shop.revoke(token)).get(0);

      assertThat(shop.isActive(refresh.status() == 200 ? refresh.tokens().access() : token))
          .isFalse();
    }
  }

  @Test
  void noMangledTokenChangesAnything() {
    String old = signIn().refresh();
    String current = shop.refresh(old).tokens().refresh();
    clock.advanceSeconds(60);

    for (String token : List.of(old, current)) {
      for (int i = 0; i < token.length(); i++) {
        char other = token.charAt(i) == 'A' ? 'B' : 'A';
        String mangled = token.substring(0, i) + other + token.substring(i + 1);
        assertThat(shop.refresh(mangled).error()).isEqualTo("invalid_grant");
      }
      for (String mangled :
          List.of(token + "=", token + " ", token.substring(0, 40), "lrt_", "é")) {
        assertThat(shop.refresh(mangled).error()).isEqualTo("invalid_grant");
      }
      assertThat(blog.refresh(token).error()).isEqualTo("invalid_grant");
    }
    assertThat(shop.refresh(current).error()).isNull();
  }

  @Test
  void aWiderScopeIsRefusedAndSpendsNothing() {
    String token = signIn().refresh();

    assertThat(shop.refresh(token, "scope", "openid email").error()).isEqualTo("invalid_scope");
    assertThat(shop.isActive(token)).isTrue();
  }

  @Test
  void aTokenLastsSevenIdleDays() {
    String token = signIn().refresh();
    clock.advance(Duration.ofDays(7).minusSeconds(1));
    token = shop.refresh(token).tokens().refresh();

    clock.advance(Duration.ofDays(7));

    assertThat(shop.refresh(token).error()).isEqualTo("invalid_grant");
  }

  @Test
  void refreshingKeepsTheSessionAliveAndEndsAfterNinetyDays() {
    Tokens tokens = signIn();
    Object authTime = tokens.idClaims().get("auth_time");
    for (int day = 6; day < 90; day += 6) {
      clock.advance(Duration.ofDays(6));
      tokens = shop.refresh(tokens.refresh()).tokens();
    }
    clock.advance(Duration.ofDays(6).minusSeconds(100));

    Reply last = shop.refresh(tokens.refresh());
    assertThat(last.json()).containsEntry("expires_in", 100);
    assertThat(last.tokens().idClaims()).containsEntry("auth_time", authTime);
    clock.advanceSeconds(100);
    assertThat(shop.refresh(last.tokens().refresh()).error()).isEqualTo("invalid_grant");
    assertThat(isSignedIn()).isTrue();
  }

  @Test
  void aClientHasItsOwnLifetimes() {
    App brief = node.app("brief");
    String idle = brief.signIn(node.user()).refresh();
    String busy = brief.signIn(node.user()).refresh();

    for (int i = 0; i < 2; i++) {
      clock.advance(Duration.ofMinutes(50));
      Reply reply = brief.refresh(busy);
      assertThat(reply.json()).containsEntry("expires_in", 60);
      busy = reply.tokens().refresh();
    }

    assertThat(brief.refresh(idle).error()).isEqualTo("invalid_grant");
    clock.advance(Duration.ofMinutes(20));
    assertThat(brief.refresh(busy).error()).isEqualTo("invalid_grant");
  }

  @Test
  void aLaterSignInDoesNotChangeAGrantsAuthTime() {
    User user = node.user();
    Tokens first = shop.tokens(shop.open(browser).signIn(user));
    clock.advanceSeconds(100);
    blog.open(browser, "prompt", "login").signIn(user);

    assertThat(shop.refresh(first.refresh()).tokens().idClaims())
        .containsEntry("auth_time", first.idClaims().get("auth_time"))
        .containsEntry("sid", first.idClaims().get("sid"));
  }
}
