package dev.lintel.protocol.authorize;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AuthorizationRequestTest extends ServerTest {
  @ParameterizedTest
  @CsvSource({
    "code_challenge, , invalid_request",
    "code_challenge, too-short, invalid_request",
    "code_challenge_method, plain, invalid_request",
    "code_challenge_method, , invalid_request",
    "response_type, token, unsupported_response_type",
    "response_mode, web_message, invalid_request",
    "scope, openid lintel:admin, invalid_scope",
    "prompt, none login, invalid_request",
    "prompt, sometimes, invalid_request",
    "max_age, -1, invalid_request",
    "max_age, 99999999999999999999, invalid_request",
    "id_token_hint, not.a.token, invalid_request",
    "claims, [], invalid_request",
    "claims, {, invalid_request",
    "claims, '{\"id_token\":{\"acr\":{\"essential\":true,\"values\":[\"9\"]}}}', unmet_authentication_requirements",
    "provider, corp, access_denied"
  })
  void aMistakeGoesToTheAppAndNamesTheParameter(String name, String value, String error) {
    Map<String, String> result = shop.open(browser, name, value).result();

    assertThat(result).containsEntry("error", error).containsEntry("state", "the-state");
    assertThat(result.get("error_description")).contains(name);
  }

  @ParameterizedTest
  @CsvSource({
    "client_id, ",
    "client_id, nobody",
    "redirect_uri, ",
    "redirect_uri, https://client.example/callback/",
    "redirect_uri, https://client.example/callback?x=1",
    "redirect_uri, https://client.example/callback#x",
    "redirect_uri, https://client.example:444/callback",
    "redirect_uri, https://CLIENT.example/callback",
    "redirect_uri, https://client.example@evil.example/callback",
    "redirect_uri, javascript:alert(1)",
    "redirect_uri, ' '"
  })
  void withoutAVerifiedAddressAPageNamesTheParameter(String name, String value) {
    Screen page = shop.open(browser, name, value, "response_type", "wrong too");

    assertThat(page.reply().status()).isEqualTo(400);
    assertThat(page.location()).isNull();
    assertThat(page.html().text()).contains(name, "invalid_request", "Go back and try again");
  }

  @Test
  void aRepeatedParameterIsRefused() {
    for (String name : List.of("scope", "nonce", "code_challenge", "response_type")) {
      assertThat(browser.open(shop.url() + "&" + name + "=x").result().get("error_description"))
          .isEqualTo("The parameter " + name + " was sent more than once.");
    }
    for (String name : List.of("client_id", "redirect_uri", "state")) {
      assertThat(browser.open(shop.url() + "&" + name + "=x").html().text())
          .contains(name + " was sent more than once");
    }
  }

  @Test
  void theLongestValuesComeBackAndLongerOnesAreRefused() {
    String state = "s".repeat(4096);
    String worst = "\u0001".repeat(340);
    Screen result =
        shop.open(browser, "state", state, "nonce", worst, "login_hint", worst, "ui_locales", worst)
            .signIn(node.user());

    assertThat(result.result()).containsEntry("state", state);
    assertThat(shop.tokens(result).idClaims()).containsEntry("nonce", worst);
    assertThat(shop.open(browser, "state", state + "s").html().text()).contains("state is longer");
    assertThat(shop.open(browser, "nonce", "n".repeat(1025)).error()).isEqualTo("invalid_request");
  }

  @Test
  void plainOAuthMayLeaveOutTheOnlyAddress() {
    Screen result = shop.open(browser, "redirect_uri", null, "scope", "orders").signIn(node.user());

    assertThat(result.location()).startsWith(App.CALLBACK);
    assertThat(shop.tokens(result, "redirect_uri", null).id()).isNull();
  }

  private static Map<String, String> inFragment(String address, String url) {
    assertThat(url).startsWith(address + "#");
    return Http.query("?" + url.substring(address.length() + 1));
  }

  @Test
  void theFragmentCarriesTheCodeAndEveryError() {
    String address = "https://spa.example/callback?from=lintel";
    Function<String, Screen> open =
        prompt ->
            publicApp.open(
                browser, "response_mode", "fragment", "redirect_uri", address, "prompt", prompt);

    assertThat(inFragment(address, open.apply("none").location()))
        .containsEntry("error", "login_required");
    assertThat(inFragment(address, open.apply("none login").location()))
        .containsEntry("error", "invalid_request");
    Map<String, String> result =
        inFragment(address, open.apply(null).signIn(node.user()).location());
    assertThat(result).containsEntry("state", "the-state").containsEntry("iss", node.issuer());
    publicApp.redeem(result.get("code"), "redirect_uri", address).expect(200);

    browser.header("Sec-Fetch-Mode", "navigate").header("Sec-Fetch-Site", "same-origin");
    assertThat(inFragment(address, open.apply("consent").choose("decision", "deny").destination()))
        .containsEntry("error", "access_denied");
  }

  @Test
  void aClientWithoutTheCodeGrantIsRefused() {
    node.apply(
        """
        clients:
          - {client_id: no-code, client_secret: "${SECRET}", grant_types: [client_credentials],
             redirect_uris: ["https://client.example/callback"]}
        """);

    assertThat(node.app("no-code").open(browser).error()).isEqualTo("unauthorized_client");
  }

  @Test // another site's POST carries no SameSite=Lax cookie
  void aPostWithoutCookiesIsRepeatedAsAGetAndReplacesNoCookie() {
    signIn();
    Reply reply = node.post("/oauth2/authorize", Http.encode(shop.request("prompt", "none")));

    assertThat(reply.header("Set-Cookie")).isNull();
    assertThat(browser.open(reply.header("Location")).result()).containsKey("code");
  }

  @Test
  void maxAgeZeroAsksOnceWithoutLooping() {
    User user = node.user(Fixture.NORTH, Fixture.SOUTH);
    shop.open(browser).signIn(user);

    Screen picker = shop.open(browser, "max_age", "0").signIn(user);
    clock.advanceSeconds(30);

    assertThat(picker.choose("tenant", "north").result()).containsKey("code");
    assertThat(shop.open(browser, "max_age", "0", "prompt", "none").error())
        .isEqualTo("login_required");
  }

  @Test
  void theLoginHintFillsInTheNameAsText() {
    String hint = "\"><script>alert(1)</script>";
    Screen page = shop.open(browser, "login_hint", hint);

    assertThat(page.html().expectFirst("#username").val()).isEqualTo(hint);
    assertThat(page.html().select("script:not([src])")).isEmpty();
  }

  @Test
  void anIdTokenHintAdmitsOnlyThatPerson() {
    User expected = node.user();
    String hint = shop.signIn(expected).id();
    signIn();
    clock.advance(Duration.ofHours(1));

    assertThat(shop.open(browser, "id_token_hint", hint, "prompt", "none").error())
        .isEqualTo("login_required");
    assertThat(shop.open(browser, "id_token_hint", hint).signIn(node.user()).error())
        .isEqualTo("login_required");
    assertThat(shop.open(browser, "id_token_hint", hint).signIn(expected).result())
        .containsKey("code");
    assertThat(blog.open(browser, "id_token_hint", hint).error()).isEqualTo("invalid_request");
  }

  @Test
  void claimsByNameStayWithinTheClientsScopesAndMayNameThePerson() {
    String claims =
        "{\"id_token\":{\"sub\":{\"value\":\"%s\"},\"email\":null,\"updated_at\":null}}";
    node.apply(
        "clients: [{client_id: narrow, client_secret: '${SECRET}', scope: openid email, redirect_uris: '%s'}]"
            .formatted(App.CALLBACK));
    App narrow = node.app("narrow");
    UUID id = signIn().userId();

    assertThat(narrow.tokens(narrow.open(browser, "claims", claims.formatted(id))).idClaims())
        .containsKey("email")
        .doesNotContainKey("updated_at");
    assertThat(narrow.open(browser, "claims", claims.formatted("other"), "prompt", "none").error())
        .isEqualTo("login_required");
  }

  @Test
  void valuesThatOnlyTogetherAreTooLongAreRefused() {
    String escaped = "\u0001".repeat(1024);

    Screen page = shop.open(browser, "state", escaped, "nonce", escaped, "login_hint", escaped);

    assertThat(page.reply().status()).isEqualTo(400);
    assertThat(page.html().text()).contains("too long");
  }
}
