package dev.lintel.federation.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.lintel.testing.Api;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.OpenIdStandIn.Fault;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.UpstreamTest;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class OpenIdTest extends UpstreamTest {
  @BeforeEach
  void addProvider() {
    node.apply(upstream.manifest(key, "oidc", "name: Partner"));
  }

  @Test
  void aButtonLeadsThereAndTheSameSubjectIsTheSameAccount() {
    Screen page = shop.open(browser, "scope", "openid profile");
    assertThat(page.text()).contains("Sign in with Partner");
    upstream.userInfo = Map.of("given_name", "Ada");

    Tokens first =
        shop.tokens(
            upstream.signIn(page.submitTo("/signin/provider", "provider", key), "sub", key));

    assertThat(first.idClaims()).containsEntry("amr", List.of("fed"));
    assertThat(first.accessClaims()).containsEntry("login_method", key);
    assertThat(shop.userInfo(first.access()).text("given_name")).isEqualTo("Ada");
    assertThat(shop.tokens(upstream.signIn(leave(), "sub", key)).userId())
        .isEqualTo(first.userId());
    assertThat(shop.tokens(upstream.signIn(leave())).userId()).isNotEqualTo(first.userId());
  }

  @Test
  void firstVisitsSideBySideMakeOneAccount() {
    List<Screen> leaving = Stream.generate(() -> leave()).limit(4).toList();

    assertThat(
            Together.run(4, i -> shop.tokens(upstream.signIn(leaving.get(i), "sub", key)).userId())
                .stream()
                .distinct())
        .hasSize(1);
  }

  @Test
  void wishesArePassedOnAndClaimsAreMapped() {
    node.apply(
        upstream.manifest(
            key,
            "oidc",
            "scope: groups, claims: {given_name: person.first}, two_factor_acr_values: [gold]"));
    Screen leaving =
        leave(
            "scope",
            "openid profile",
            "prompt",
            "login",
            "max_age",
            "60",
            "ui_locales",
            "de",
            "acr_values",
            "gold");

    Tokens tokens =
        shop.tokens(
            upstream.signIn(
                leaving,
                "auth_time",
                clock.instant().getEpochSecond(),
                "acr",
                "gold",
                "person",
                Map.of("first", "Ada")));

    assertThat(upstream.lastRequest)
        .containsAllEntriesOf(
            Map.of(
                "scope",
                "openid groups",
                "prompt",
                "login",
                "max_age",
                "60",
                "ui_locales",
                "de",
                "acr_values",
                "gold"));
    assertThat(tokens.idClaims()).containsEntry("amr", List.of("fed", "mfa"));
    assertThat(shop.userInfo(tokens.access()).text("given_name")).isEqualTo("Ada");
    assertSetBack(
        upstream.signIn(
            leave("max_age", "60"), "auth_time", clock.instant().getEpochSecond() - 3600),
        "could not be confirmed");
  }

  @Test
  void theReturnWorksOnceInTheBrowserThatLeftAndTwoTabsDoNotCollide() {
    String first = upstream.callback(leave(browser, "state", "one"), "sub", key);
    String second = upstream.callback(leave(browser, "state", "two"), "sub", key);

    assertThat(node.browser().open(first).title()).isEqualTo("This sign-in cannot go on here");
    assertThat(browser.open(second).result()).containsEntry("state", "two").containsKey("code");
    assertThat(browser.open(first).result()).containsEntry("state", "one").containsKey("code");
    assertThat(browser.open(first).reply().status()).isEqualTo(400);
  }

  static Stream<Arguments> wrongClaims() {
    return Stream.of(
        arguments("iss", "https://other.example"),
        arguments("aud", "other"),
        arguments("aud", List.of(OpenIdStandIn.CLIENT_ID, "other")),
        arguments("nonce", "other"),
        arguments("nonce", null),
        arguments("sub", null),
        arguments("sub", ""),
        arguments("sub", "a\0b"),
        arguments("sub", 7),
        arguments("exp", 1),
        arguments("exp", null),
        arguments("exp", "soon"),
        arguments("iat", null),
        arguments("iat", 99_999_999_999L));
  }

  @ParameterizedTest
  @MethodSource("wrongClaims")
  void aWrongIdTokenSignsNoOneIn(String claim, Object value) {
    assertSetBack(upstream.signIn(leave(browser), claim, value), "could not be confirmed");
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("login_required");
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "NONE")
  void afterAFaultThePasswordStillWorks(Fault fault) {
    upstream.fault = fault;

    Screen back = upstream.signIn(leave());

    assertSetBack(
        back,
        switch (fault) {
          case DOWN, SILENT, HUGE -> "cannot be reached";
          default -> "could not be confirmed";
        });
    assertThat(back.signIn(node.user()).result()).containsKey("code");
  }

  @Test
  void aCancellationAMixUpAndUserInfoAboutSomeoneElseLeadBack() {
    assertSetBack(
        browser.open(
            upstream.callback(leave(browser)).replaceFirst("code=[^&]*", "error=access_denied")),
        "was cancelled");
    assertSetBack(
        browser.open(upstream.callback(leave(browser)).replace("iss=", "iss=x")),
        "could not be confirmed");
    assertSetBack(
        browser.open(upstream.callback(leave(browser)).replace("iss=", "x=")),
        "could not be confirmed");
    upstream.userInfo = Map.of("sub", "someone else");
    assertSetBack(upstream.signIn(leave()), "could not be confirmed");
  }

  @Test
  void aNewKeyIsFetched() {
    shop.tokens(upstream.signIn(leave()));
    upstream.rotateKey();
    clock.advanceSeconds(61);

    assertThat(upstream.signIn(leave()).result()).containsKey("code");
  }

  @Test
  void anEntryCanBeKeptToClientsOrTenantsOrFromMakingAccounts() {
    node.apply(upstream.manifest(key, "oidc", "clients: [blog]"));
    assertThat(shop.open(browser).choices("provider")).doesNotContain(key);
    assertThat(leave().error()).isEqualTo("access_denied");
    assertThat(node.app("blog").open(browser).choices("provider")).contains(key);

    node.apply(upstream.manifest(key, "oidc", "tenants: [north]"));
    assertThat(shop.open(browser, "tenant", "south").choices("provider")).doesNotContain(key);
    assertThat(
            upstream
                .signIn(
                    shop.open(browser, "tenant", "north")
                        .submitTo("/signin/provider", "provider", key))
                .error())
        .isEqualTo("access_denied");

    node.apply(upstream.manifest(key, "oidc", "create_accounts: false"));
    assertSetBack(upstream.signIn(leave()), "There is no account");
  }

  @Test
  void theApiManagesProvidersAndNeverShowsTheSecret() {
    Api admin = Api.admin(node);
    admin.delete("/providers/" + key).expect(204);
    String entry =
        "{'key': '%s', 'type': 'oidc', 'issuer': '%s', 'client_id': '%s', 'client_secret': '%s'}";

    Reply created =
        admin
            .post(
                "/providers",
                entry,
                key,
                upstream.issuer(),
                OpenIdStandIn.CLIENT_ID,
                Fixture.SECRET)
            .expect(201);
    admin.post("/providers", entry, key, upstream.issuer(), "a", "b").expect(409);
    admin.patch("/providers/" + key, "{'name': 'Renamed'}").expect(200);

    assertThat(created.text("redirect_uri"))
        .isEqualTo(node.issuer() + "/upstream/" + key + "/callback");
    assertThat(admin.get("/providers").body()).contains("Renamed").doesNotContain(Fixture.SECRET);
    assertThat(
            database.column(
                "select p::text from providers p union all select a::text from audit_events a"))
        .noneMatch(row -> row.contains(Fixture.SECRET));
    assertThat(upstream.signIn(leave()).result()).containsKey("code");
    admin.patch("/providers/" + key, "{'status': 'disabled'}").expect(200);
    assertThat(leave().error()).isEqualTo("access_denied");
  }

  @Test
  void anInstalledAppGetsNoCodeUnseenFromASilentProvider() {
    Screen back =
        upstream.signIn(
            node.app("public")
                .open(browser, "provider", key, "redirect_uri", "com.example.app:/callback"));

    assertThat(back.choices("decision")).contains("deny");
  }

  @Test
  void aBrokersSignInMustBeAGesundheitsIdAndGetsItsRules() {
    assertThatThrownBy(() -> node.apply(upstream.manifest(key, "oidc", "gesundheitsid: true")))
        .hasMessageContaining("two_factor_acr_values");
    node.apply(
        upstream.manifest(key, "oidc", "gesundheitsid: true, two_factor_acr_values: [high]"));

    assertSetBack(upstream.signIn(leave(), "acr", "password"), "stronger");
    assertSetBack(
        upstream.signIn(leave(), "acr", "high", "amr", List.of("urn:telematik:auth:guest:eGK")),
        "guest");
    Tokens tokens = shop.tokens(upstream.signIn(leave(), "acr", "high"));

    assertThat(upstream.lastRequest).containsEntry("acr_values", "high");
    clock.advanceSeconds(600);
    assertThat(shop.refresh(tokens.refresh()).error()).isEqualTo("invalid_grant");
  }
}
