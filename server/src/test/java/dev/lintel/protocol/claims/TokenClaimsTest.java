package dev.lintel.protocol.claims;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Fixture;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TokenClaimsTest extends ServerTest {
  @Test // RFC 9068
  void anAccessTokenSaysWhoWhereAndHow() {
    User user = User.fresh();
    node.apply(
        user.manifest("roles: [subscriber], memberships: [" + Fixture.NORTH_WITH_PROFILES + "]"));
    Screen result =
        shop.open(browser, "scope", "openid permissions").signIn(user).choose("profile", "staff");
    int now = (int) clock.instant().getEpochSecond();

    Reply reply = shop.redeem(result);

    assertThat(reply.json())
        .containsEntry("token_type", "Bearer")
        .containsEntry("expires_in", 900)
        .containsEntry("scope", "openid permissions");
    assertThat(Tokens.part(reply.tokens().access(), 0))
        .containsEntry("typ", "at+jwt")
        .containsEntry("alg", "RS256");
    assertThat(reply.tokens().accessClaims())
        .containsEntry("iss", node.issuer())
        .containsEntry("aud", "api")
        .containsEntry("client_id", "shop")
        .containsEntry("iat", now)
        .containsEntry("exp", now + 900)
        .containsEntry("auth_time", now)
        .containsEntry("amr", List.of("pwd"))
        .containsEntry("acr", "1")
        .containsEntry("login_method", "password")
        .containsEntry("tenant", "north")
        .containsEntry(
            "tenant_id", database.column("select id from tenants where slug = 'north'").get(0))
        .containsEntry("active_profile", "staff")
        .containsEntry("roles", List.of("member", "teacher", "subscriber"))
        .containsEntry(
            "permissions",
            List.of(
                "news.read", "students.create", "students.grades:read", "students.grades:write"))
        .containsKeys("sub", "sid", "jti");
  }

  @Test
  void allFourPlacesTellTheSameContext() {
    Tokens tokens =
        shop.signIn(
            node.user(Fixture.NORTH_WITH_PROFILES),
            "profile",
            "parent",
            "scope",
            "openid permissions");
    Map<String, Object> context = new HashMap<>(tokens.accessClaims());
    context.keySet().retainAll(TokenClaims.SUBJECT);

    assertThat(context).hasSize(11).containsEntry("roles", List.of("member", "guardian"));
    assertThat(tokens.idClaims()).containsAllEntriesOf(context);
    assertThat(shop.userInfo(tokens.access()).json()).containsAllEntriesOf(context);
    assertThat(api.introspect(tokens.access()).json()).containsAllEntriesOf(context);
    assertThat(shop.introspect(tokens.refresh()).json()).containsAllEntriesOf(context);
  }

  @Test
  void withoutATenantOrTheScopeThoseClaimsAreAbsent() {
    assertThat(blog.signIn(node.user()).accessClaims())
        .containsEntry("aud", "blog")
        .doesNotContainKeys("tenant", "tenant_id", "active_profile", "roles", "permissions");
  }

  @Test
  void aTokenForLintelsOwnApiIsForNoOtherApi() {
    Tokens tokens = signIn("scope", "openid orders lintel:account");
    assertThat(tokens.accessClaims()).containsEntry("aud", node.issuer());
    assertThat(api.isActive(tokens.access())).isFalse();

    Tokens narrowed = shop.refresh(tokens.refresh(), "scope", "orders").tokens();

    assertThat(narrowed.accessClaims())
        .containsEntry("aud", "api")
        .containsEntry("scope", "orders");
    assertThat(narrowed.id()).isNull();
    assertThat(shop.refresh(narrowed.refresh()).text("scope"))
        .isEqualTo("openid orders lintel:account");
  }

  @Test
  void userInfoRefusesAsRfc6750Says() {
    Tokens tokens = signIn();
    String withoutOpenId = shop.tokens(shop.open(browser, "scope", "orders")).access();

    assertThat(node.get("/userinfo").header("WWW-Authenticate")).isEqualTo("Bearer");
    assertThat(node.get("/userinfo?access_token=" + tokens.access()).status()).isEqualTo(401);
    for (String wrong : List.of(tokens.id(), tokens.refresh(), "a b", tokens.access() + "A")) {
      assertThat(shop.userInfo(wrong).status()).isEqualTo(401);
      assertThat(shop.userInfo(wrong).header("WWW-Authenticate")).contains("invalid_token");
    }
    assertThat(shop.userInfo(withoutOpenId).status()).isEqualTo(403);
    assertThat(shop.userInfo(withoutOpenId).error()).isEqualTo("insufficient_scope");
    Reply twice =
        node.post(
            "/userinfo",
            "access_token=" + tokens.access(),
            "Authorization",
            "Bearer " + tokens.access());
    assertThat(twice.error()).isEqualTo("invalid_request");
  }
}
