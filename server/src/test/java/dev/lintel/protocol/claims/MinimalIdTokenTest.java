package dev.lintel.protocol.claims;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.OIDCClaimsRequest;
import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Relying;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import org.junit.jupiter.api.Test;

class MinimalIdTokenTest extends ServerTest {
  private static final String MINIMAL = "minimal_id_token: true";

  private Tokens enter(Relying app, AuthenticationRequest.Builder request, User user)
      throws Exception {
    return app.tokens(app.ask(app.code(app.open(browser, request).signIn(user))));
  }

  @Test // oidcc-server, oidcc-scope-email
  void nothingComesUnaskedAndTheAccessTokenStaysWhole() throws Exception {
    Relying app = new Relying(node, clock, MINIMAL);
    Tokens tokens = enter(app, app.authorization("openid email"), node.user(Fixture.NORTH));

    assertThat(tokens.idClaims())
        .containsOnlyKeys(
            "iss", "sub", "aud", "exp", "iat", "nonce", "auth_time", "acr", "amr", "sid");
    assertThat(app.tokens(app.ask(Relying.refresh(tokens))).idClaims())
        .containsOnlyKeys("iss", "sub", "aud", "exp", "iat", "auth_time", "acr", "amr", "sid");
    assertThat(shop.userInfo(tokens.access()).json())
        .containsOnlyKeys("sub", "email", "email_verified");
    assertThat(tokens.accessClaims()).containsKeys("tenant", "roles", "login_method");
    assertThat(api.introspect(tokens.access()).json()).containsKeys("tenant", "roles");

    Api.admin(node).patch("/clients/" + app.id, "{'minimal_id_token': false}").expect(200);
    assertThat(shop.userInfo(tokens.access()).json()).containsKeys("tenant", "login_method");
  }

  @Test
  void theClaimsParameterAddsWhatItNamesWhereItNamesIt() throws Exception {
    Relying app = new Relying(node, clock, MINIMAL);
    String claims =
        "{'id_token': {'email': null, 'tenant': null, 'permissions': null}, 'userinfo': {'roles': null}}";
    Tokens tokens =
        enter(
            app,
            app.authorization("openid").claims(OIDCClaimsRequest.parse(Api.json(claims))),
            node.user(Fixture.NORTH));

    assertThat(tokens.idClaims())
        .containsKeys("email", "tenant")
        .doesNotContainKeys("email_verified", "tenant_id", "roles", "permissions");
    assertThat(shop.userInfo(tokens.access()).json()).containsOnlyKeys("sub", "roles");
  }

  @Test
  void anAttributeComesWithAScopeOfItsOwnButNotWithAStandardOne() throws Exception {
    try (Installation installation = new Installation()) {
      Node own = installation.start();
      User user = User.fresh();
      own.apply(
          "attributes: [{key: shelf, name: Shelf, scope: stock}, {key: pager, name: Pager, scope: email}]");
      own.apply(user.manifest("attributes: {shelf: top, pager: loud}"));
      Relying app = new Relying(own, installation.clock, MINIMAL);

      Tokens tokens = app.tokens(app.ask(app.signIn(user, "openid email stock")));

      assertThat(own.app("shop").userInfo(tokens.access()).json())
          .containsOnlyKeys("sub", "email", "email_verified", "shelf");
    }
  }
}
