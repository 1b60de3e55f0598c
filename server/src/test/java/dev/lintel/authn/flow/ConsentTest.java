package dev.lintel.authn.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import org.junit.jupiter.api.Test;

class ConsentTest extends ServerTest {
  private static final String QUESTION = "Allow Partner access?";

  private final App partner = node.app("partner");
  private final User user = node.user(Fixture.NORTH);

  @Test
  void consentIsRememberedForThePersonAndAskedAgainForMore() {
    Screen page = partner.open(browser, "scope", "openid email orders").signIn(user);
    assertThat(page.html().text()).contains("See your email address", "“orders”", "North School");
    partner.tokens(page.choose("decision", "allow"));

    Browser elsewhere = otherNode.browser();
    assertThat(partner.open(elsewhere, "scope", "email").signIn(user).result()).containsKey("code");
    partner.tokens(partner.open(elsewhere, "scope", "profile").choose("decision", "allow"));
    assertThat(partner.open(browser, "scope", "email profile").result()).containsKey("code");
    assertThat(partner.open(browser, "prompt", "consent").title()).isEqualTo(QUESTION);
    assertThat(partner.open(node.browser()).signIn(node.user()).title()).isEqualTo(QUESTION);
  }

  @Test
  void aRefusalTellsTheAppAndRemembersNothing() {
    Screen page = partner.open(browser).signIn(user);

    assertThat(page.submit("decision", "maybe").title()).isEqualTo(QUESTION);
    assertThat(page.choose("decision", "deny").error()).isEqualTo("access_denied");
    assertThat(partner.open(browser, "prompt", "none").error()).isEqualTo("consent_required");
  }

  @Test
  void aRequestWithoutScopesNeedsConsentToo() {
    assertThat(partner.open(browser, "scope", null).signIn(user).title()).isEqualTo(QUESTION);
  }

  @Test
  void aClaimThatIsAskedForByNameNeedsConsentToItsScope() {
    String claims = "{\"id_token\":{\"email\":null}}";
    partner.open(browser).signIn(user).choose("decision", "allow");

    Screen page = partner.open(browser, "claims", claims);

    assertThat(page.html().text()).contains("See your email address");
    assertThat(partner.tokens(page.choose("decision", "allow")).idClaims())
        .containsEntry("email", user.email());
  }

  @Test
  void onePersonsAnswerNeverCountsForAnother() {
    Screen shownToFirst = partner.open(browser).signIn(user);
    User second = node.user();
    shop.open(browser, "prompt", "login").signIn(second);

    Screen result = shownToFirst.choose("decision", "allow");

    assertThat(result.title()).isEqualTo(QUESTION);
    assertThat(result.html().text()).contains(second.email());
  }

  @Test
  void anotherSiteCannotAnswer() {
    partner.open(browser).signIn(user);
    Screen strangers = partner.open(node.browser()).signIn(node.user());

    Screen result =
        browser.post(strangers.action(), Http.with(strangers.hiddenFields(), "decision", "allow"));

    assertThat(result.title()).isEqualTo(QUESTION);
  }

  @Test
  void consentHoldsOnlyForTheTenantAndProfileThatThePageShowed() {
    User member = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
    shop.open(browser, "profile", "parent").signIn(member);
    Screen page = partner.open(browser);
    shop.open(browser, "tenant", "south");

    assertThat(partner.tokens(page.choose("decision", "allow")).accessClaims())
        .containsEntry("active_profile", "parent");

    assertThat(partner.open(browser, "prompt", "none", "profile", "parent").result())
        .containsKey("code");
    assertThat(partner.open(browser, "prompt", "none", "profile", "staff").error())
        .isEqualTo("consent_required");
    assertThat(partner.open(browser, "prompt", "none", "tenant", "south").error())
        .isEqualTo("consent_required");
  }

  @Test
  void anAnswerDoesNotPassToTheTenantThatIsLeft() {
    User member = node.user(Fixture.NORTH, Fixture.SOUTH);
    Screen page = partner.open(browser).signIn(member).choose("tenant", "north");
    node.apply(member.manifest("memberships: [{tenant: north, status: suspended}]"));

    Screen again = page.choose("decision", "allow");

    assertThat(again.html().text()).contains(QUESTION, "South School");
  }

  @Test
  void consentDoesNotCarryOverToATenantWhosePagesComeNext() {
    Organisation strict = Organisation.create(node, ", 'require_second_factor': true");
    Screen page = partner.open(browser).signIn(user);
    node.apply(
        user.manifest(
            "memberships: [{tenant: north, status: suspended}, {tenant: %s}]"
                .formatted(strict.slug())));

    Screen setup = page.choose("decision", "allow");
    Screen codes = setup.submit("code", AuthenticatorApp.from(setup).code(clock.instant()));

    assertThat(codes.choose("decision", "allow").text()).contains(QUESTION, strict.slug());
  }
}
