package dev.lintel.protocol.logout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.util.JSONObjectUtils;
import com.nimbusds.openid.connect.sdk.Prompt;
import com.nimbusds.openid.connect.sdk.rp.OIDCClientInformation;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Http;
import dev.lintel.testing.Relying;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** OpenID Connect Front-Channel Logout 1.0. */
class FrontChannelTest extends ServerTest {
  private static final String PAGE = "https://client.example/out?app=";
  private static final String AFTERWARDS = "https://client.example/bye";

  private final User user = node.user();

  private static Relying app(String name) throws Exception {
    return new Relying(
        node,
        clock,
        "frontchannel_logout_uri: \"%s\", frontchannel_logout_session_required: true, post_logout_redirect_uris: [\"%s\"]"
            .formatted(PAGE + name, AFTERWARDS));
  }

  private Tokens enter(Relying app, Browser in) throws Exception {
    Screen page = app.open(in, app.authorization("openid"));
    return app.tokens(app.ask(app.code(page.location() == null ? page.signIn(user) : page)));
  }

  private static List<Map<String, String>> frames(Screen page) {
    return page.html().select("iframe").eachAttr("src").stream().map(Http::query).toList();
  }

  private static Map<String, String> frame(String name, Tokens tokens) {
    return Map.of("app", name, "iss", node.issuer(), "sid", (String) tokens.idClaims().get("sid"));
  }

  @Test // oidcc-frontchannel-rp-initiated-logout
  void eachAppOfThisBrowserIsLoadedBeforeItReturnsAndNoOther() throws Exception {
    Relying first = app("first");
    Tokens tokens = enter(first, browser);
    enter(first, browser);
    enter(app("second"), browser);
    enter(app("elsewhere"), node.browser());
    shop.tokens(shop.open(browser));

    Screen page =
        shop.logout(
            browser.via(otherNode),
            "id_token_hint",
            tokens.id(),
            "post_logout_redirect_uri",
            AFTERWARDS,
            "state",
            "s");

    assertThat(frames(page))
        .containsExactlyInAnyOrder(frame("first", tokens), frame("second", tokens));
    assertThat(page.destination()).isEqualTo(AFTERWARDS + "?state=s");
    assertThat(page.reply().header("Content-Security-Policy"))
        .contains("; frame-src https://client.example;", "frame-ancestors 'none'");
    assertThat(isSignedIn()).isFalse();
    assertThat(frames(page.reload())).as("after a double click").hasSize(2);
    clock.advanceSeconds(15);
    assertThat(page.reload().location()).isEqualTo(AFTERWARDS + "?state=s");
    assertThat(first.server.supportsFrontChannelLogout()).isTrue();
    assertThat(first.server.supportsFrontChannelLogoutSession()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"confirmed", "this device", "deleted", "revoked before", "expired before"})
  void whicheverWayTheBrowserSignsOut(String how) throws Exception {
    Tokens tokens = enter(app("one"), browser);
    String sid = (String) tokens.idClaims().get("sid");
    String account = node.issuer() + "/account";

    Screen page =
        switch (how) {
          case "confirmed" -> browser.open(account).follow("Sign out").choose("decision", "allow");
          case "this device" -> browser.open(account).submitTo("/devices/end", "id", sid);
          case "deleted" -> browser.open(account + "/data").submitTo("/delete", "sure", "yes");
          case "revoked before" -> {
            Api.admin(node).post("/revocations", "{'reason': 'Test', 'session_id': '%s'}", sid);
            yield shop.logout(browser);
          }
          default -> {
            database.update(
                "update sessions set expires_at = '2001-01-01' where id = ?::uuid", sid);
            yield shop.logout(browser, "id_token_hint", tokens.id());
          }
        };

    assertThat(frames(page)).containsExactly(frame("one", tokens));
  }

  @Test
  void noAppIsLoadedWhileTheSessionLasts() throws Exception {
    enter(app("one"), browser);

    Screen question = shop.logout(browser);
    for (Screen page :
        List.of(
            question,
            question.choose("decision", "deny"),
            browser.open(node.issuer() + "/account/deleted"))) {
      assertThat(frames(page)).isEmpty();
      assertThat(page.reply().header("Content-Security-Policy")).doesNotContain("frame-src");
    }
    assertThat(shop.open(browser, "prompt", "login").signIn(user).location())
        .startsWith(App.CALLBACK);
  }

  @ParameterizedTest
  @ValueSource(strings = {"query", "form_post"})
  void anotherPersonsSignInSignsOutOfTheOtherApps(String mode) throws Exception {
    Relying same = app("same");
    enter(same, browser);
    Tokens tokens = enter(app("other"), browser);

    Screen page =
        same.open(
                browser,
                same.authorization("openid")
                    .prompt(Prompt.Type.LOGIN)
                    .responseMode(new ResponseMode(mode)))
            .signIn(node.user());

    assertThat(frames(page)).containsExactly(frame("other", tokens));
    assertThat(mode.equals("query") ? Http.query(page.destination()) : page.result())
        .containsKey("code");
    assertThat(shop.open(browser, "prompt", "none").location())
        .as("it shows no page")
        .contains("code=");
  }

  @Test
  void anAppThatIsDisabledOrHasGivenUpItsPageIsLeftOut() throws Exception {
    Relying disabled = app("disabled");
    Relying changed = app("changed");
    enter(disabled, browser);
    enter(changed, browser);
    Api.admin(node).patch("/clients/" + disabled.id, "{'status': 'disabled'}").expect(200);
    Api.admin(node)
        .patch("/clients/" + changed.id, "{'frontchannel_logout_uri': null}")
        .expect(200);

    Screen page = shop.logout(browser).choose("decision", "allow");

    assertThat(page.title()).isEqualTo("You are signed out");
    assertThat(frames(page)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "https://other.example/out",
        "https://client.example:8443/out",
        "http://client.example/out",
        "https://client.example/out#part",
        "javascript:alert(1)"
      })
  void thePageMustBeBesideARedirectAddress(String uri) {
    assertThatThrownBy(() -> new Relying(node, clock, "frontchannel_logout_uri: \"" + uri + "\""))
        .hasMessageContaining("frontchannel_logout_uri must");
  }

  @Test
  void aClientCanRegisterItsPageItself() throws Exception {
    String body =
        Api.json("{'redirect_uris': ['%s'], 'frontchannel_logout_uri': '%s'}", App.CALLBACK, PAGE);
    String endpoint = app("one").server.getRegistrationEndpointURI().toString();

    String answer =
        Http.send("POST", node.direct(endpoint), body, "Content-Type", "application/json")
            .expect(201)
            .body();

    assertThat(
            OIDCClientInformation.parse(JSONObjectUtils.parse(answer))
                .getOIDCMetadata()
                .getFrontChannelLogoutURI())
        .hasToString(PAGE);
  }
}
