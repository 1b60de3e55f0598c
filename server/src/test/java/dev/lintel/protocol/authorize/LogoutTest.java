package dev.lintel.protocol.authorize;

import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.PlainJWT;
import com.nimbusds.jwt.SignedJWT;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LogoutTest extends ServerTest {
  private static final String BYE = "https://client.example/bye";
  private static final String HINT = "id_token_hint";
  private static final String TARGET = "post_logout_redirect_uri";

  @Test // oidcc-rp-initiated-logout, -no-state
  void withAHintItReturnsToTheAppFromAnyNode() {
    String hint = signIn().id();
    browser.via(otherNode);
    assertThat(shop.logout(browser, HINT, hint, TARGET, BYE, "state", "a b&c").location())
        .isEqualTo(BYE + "?state=a%20b%26c");
    assertThat(isSignedIn()).isFalse();

    assertThat(shop.logout(browser, HINT, signIn().id(), TARGET, BYE).location()).isEqualTo(BYE);
    assertThat(isSignedIn()).isFalse();
  }

  @Test // oidcc-rp-initiated-logout-no-post-logout-redirect-uri
  void withoutAnAddressItShowsAPage() {
    assertThat(shop.logout(browser, HINT, signIn().id()).title()).isEqualTo("You are signed out");
    assertThat(isSignedIn()).isFalse();
  }

  @ParameterizedTest // -no-params, -only-state, -no-id-token-hint
  @CsvSource({"unknown, x", "state, abc", TARGET + "," + BYE})
  void withoutAHintThePersonIsAsked(String name, String value) {
    signIn();

    Screen question = shop.logout(browser, name, value);

    assertThat(question.title()).isEqualTo("Sign out?");
    assertThat(question.choose("decision", "deny").title()).isEqualTo("You are still signed in");
    assertThat(isSignedIn()).isTrue();
    assertThat(question.choose("decision", "allow").title()).isEqualTo("You are signed out");
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void withAClientIdItReturnsAfterTheQuestion() {
    signIn();

    Screen question = shop.logout(browser, "client_id", "shop", TARGET, BYE, "state", "s");

    assertThat(question.choose("decision", "allow").location()).isEqualTo(BYE + "?state=s");
  }

  @Test // -bad-post-logout-redirect-uri, -query-added-…, -modified-id-token-hint,
  // -bad-id-token-hint
  void aWrongAddressOrHintIsHeld() throws Exception {
    Tokens tokens = signIn();
    SignedJWT real = SignedJWT.parse(tokens.id());
    SignedJWT foreign = new SignedJWT(real.getHeader(), real.getJWTClaimsSet());
    foreign.sign(new RSASSASigner(new RSAKeyGenerator(2048).generate()));

    assertThat(
            List.of(
                shop.logout(browser, HINT, tokens.id(), TARGET, "https://evil.example/"),
                shop.logout(browser, HINT, tokens.id(), TARGET, BYE + "?foo=bar"),
                shop.logout(browser, HINT, tokens.id(), TARGET, App.CALLBACK),
                shop.logout(browser, HINT, tokens.id(), TARGET, BYE, "client_id", "blog"),
                shop.logout(
                    browser, HINT, new PlainJWT(real.getJWTClaimsSet()).serialize(), TARGET, BYE),
                shop.logout(browser, HINT, foreign.serialize(), TARGET, BYE),
                shop.logout(browser, HINT, tokens.access(), TARGET, BYE)))
        .extracting(screen -> screen.reply().status())
        .containsOnly(400);
    assertThat(isSignedIn()).isTrue();
  }

  @Test
  void anExpiredAndSupersededHintStillWorks() {
    Tokens tokens = signIn();
    clock.advance(Duration.ofDays(2));
    shop.refresh(tokens.refresh()).tokens();

    assertThat(shop.logout(browser, HINT, tokens.id(), TARGET, BYE).location()).isEqualTo(BYE);
    assertThat(isSignedIn()).isFalse();
    assertThat(shop.logout(browser, HINT, tokens.id(), TARGET, BYE).location()).isEqualTo(BYE);
  }

  @Test
  void grantsEndWithTheSessionUnlessTheyAreOffline() {
    Tokens bound = signIn();
    Tokens offline = blog.tokens(blog.open(browser, "scope", "openid offline_access"));
    Map<String, String> stolen = Map.copyOf(browser.cookies);

    blog.logout(browser, HINT, offline.id());

    assertThat(shop.refresh(bound.refresh()).error()).isEqualTo("invalid_grant");
    assertThat(api.isActive(bound.access())).isFalse();
    assertThat(blog.refresh(offline.refresh()).error()).isNull();
    browser.cookies.putAll(stolen);
    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void anotherSiteCannotSignSomeoneOut() {
    signIn();
    Browser stranger = node.browser();
    String strangersHint = shop.tokens(shop.open(stranger).signIn(node.user())).id();
    Screen strangersForm = shop.logout(stranger);

    assertThat(shop.logout(browser, HINT, strangersHint).title()).isEqualTo("Sign out?");
    assertThat(browser.post(strangersForm.action(), strangersForm.hiddenFields()).title())
        .isEqualTo("Sign out?");
    assertThat(isSignedIn()).isTrue();
  }

  @Test
  void itWorksByPostAndWithoutTheCookie() {
    Tokens tokens = publicApp.tokens(publicApp.open(browser).signIn(node.user()));

    Screen result =
        node.browser()
            .post(
                node.issuer() + "/connect/logout",
                Map.of(HINT, tokens.id(), TARGET, "com.example.app:/bye"));

    assertThat(result.location()).isEqualTo("com.example.app:/bye");
    assertThat(isSignedIn()).isFalse();
  }
}
