package dev.lintel.authn.flow;

import static dev.lintel.testing.Fixture.NORTH;
import static dev.lintel.testing.Fixture.NORTH_WITH_PROFILES;
import static dev.lintel.testing.Fixture.SOUTH;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Http;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PickersTest extends ServerTest {
  private static final String TENANTS = "Choose an organisation";

  private final User user =
      node.user(NORTH_WITH_PROFILES, SOUTH, "{tenant: west, status: suspended}");

  private String seat(App app, Screen result) {
    Map<String, Object> claims = app.tokens(result).accessClaims();
    return claims.get("tenant") + "/" + claims.get("active_profile");
  }

  @Test
  void passwordThenTenantThenProfileWithEveryRequestOnAnotherNode() {
    Screen form = shop.open(browser.via(node, otherNode), "login_hint", user.email());
    assertThat(form.reply().body()).doesNotContain("School");

    Screen tenants = form.signIn(user);
    assertThat(tenants.choices("tenant")).containsExactly("north", "south");
    Screen profiles = tenants.choose("tenant", "north");
    assertThat(profiles.choices("profile")).containsExactly("parent", "staff");

    assertThat(seat(shop, profiles.choose("profile", "staff"))).isEqualTo("north/staff");
  }

  @Test
  void withoutAChoiceThereIsNoPicker() {
    User one = node.user("{tenant: north, profiles: [{key: a}, {key: b, status: suspended}]}");

    assertThat(seat(shop, shop.open(browser).signIn(one))).isEqualTo("north/a");
    assertThat(seat(shop, shop.open(node.browser()).signIn(node.user(NORTH))))
        .isEqualTo("north/null");
  }

  @Test
  void singleSignOnReusesTheLastChoiceAndSelectAccountAsksAgain() {
    shop.open(browser).signIn(user).choose("tenant", "north").choose("profile", "parent");
    assertThat(seat(blog, blog.open(browser))).isEqualTo("north/parent");

    Screen profiles = blog.open(browser, "prompt", "select_account").choose("tenant", "north");
    assertThat(seat(blog, profiles.choose("profile", "staff"))).isEqualTo("north/staff");

    assertThat(seat(shop, shop.open(browser, "prompt", "none"))).isEqualTo("north/staff");
  }

  @Test
  void anExplicitChoiceWinsOverTheLastOne() {
    assertThat(seat(shop, shop.open(browser, "tenant", "south").signIn(user)))
        .isEqualTo("south/null");

    assertThat(seat(blog, blog.open(browser, "profile", "staff"))).isEqualTo("north/staff");
    assertThat(seat(blog, blog.open(browser, "tenant", "north", "profile", "parent")))
        .isEqualTo("north/parent");
  }

  @ParameterizedTest
  @CsvSource({"west, ", "nowhere, ", "south, staff", "north, pupil", ", pupil"})
  void anExplicitChoiceThatCannotBeHadFailsAfterThePassword(String tenant, String profile) {
    Screen result = shop.open(browser, "tenant", tenant, "profile", profile).signIn(user);

    assertThat(result.result())
        .containsEntry("error", "access_denied")
        .containsEntry(
            "error_description",
            "The person cannot act in the tenant and profile that were asked for.");
  }

  @Test
  void anAnswerThatWasNotOfferedIsAskedAgain() {
    Screen tenants = shop.open(browser).signIn(user);

    for (String slug : List.of("west", "nowhere", "", "north' or '1'='1")) {
      assertThat(tenants.submit("tenant", slug).title()).isEqualTo(TENANTS);
    }
    assertThat(tenants.choose("tenant", "north").submit("profile", "pupil").title())
        .isEqualTo("Choose a profile");
  }

  @Test
  void noStepCanBeAnsweredBeforeThePassword() {
    Screen form = shop.open(browser);

    for (String step : List.of("tenant", "profile", "consent", "continue")) {
      Map<String, String> fields =
          Http.with(
              form.hiddenFields(), "tenant", "north", "profile", "staff", "decision", "allow");
      assertThat(browser.post(node.issuer() + "/signin/" + step, fields).title())
          .isEqualTo("Sign in");
    }
  }

  @Test
  void theStepThatProvesAPasswordCannotBeAnsweredByHand() {
    signIn();
    Screen form = shop.open(browser, "prompt", "login");

    Screen result =
        browser.post(
            node.issuer() + "/signin/credentials",
            Http.with(form.hiddenFields(), "credentials", "proved"));

    assertThat(result.reply().status()).isEqualTo(404);
  }

  @Test
  void aSilentRequestCannotShowAPicker() {
    shop.open(browser).signIn(user);

    assertThat(shop.open(browser, "prompt", "none").error())
        .isEqualTo("account_selection_required");
  }

  @Test
  void aClientCanBePinnedOrNeedATenant() {
    App pinned = node.app("pinned");
    shop.open(browser, "tenant", "south").signIn(user);

    assertThat(seat(pinned, pinned.open(browser).choose("profile", "staff")))
        .isEqualTo("north/staff");
    assertThat(seat(shop, shop.open(browser))).as("the last real choice").isEqualTo("south/null");
    assertThat(pinned.open(browser, "tenant", "south").error()).isEqualTo("access_denied");
    assertThat(pinned.open(node.browser()).signIn(node.user(SOUTH)).error())
        .isEqualTo("access_denied");
    assertThat(node.app("needs-tenant").open(node.browser()).signIn(node.user()).error())
        .isEqualTo("access_denied");
  }

  @Test
  void aPickerThatIsOpenKeepsItsSayWhenAnotherTabChooses() {
    Screen firstTab = shop.open(browser).signIn(user);
    blog.open(browser).choose("tenant", "north").choose("profile", "staff");

    assertThat(seat(shop, firstTab.choose("tenant", "south"))).isEqualTo("south/null");
  }

  @Test
  void oneCanGoBackToTheTenantsOrToAnotherAccount() {
    Screen profiles = shop.open(browser, "prompt", "login").signIn(user).choose("tenant", "north");
    Screen tenants = profiles.follow("Choose another organisation");
    assertThat(tenants.title()).isEqualTo(TENANTS);

    Screen result = tenants.follow("Use another account").signIn(node.user(SOUTH));

    assertThat(seat(shop, result)).isEqualTo("south/null");
  }

  @Test
  void namesStayText() {
    node.apply("tenants: [{slug: markup, name: '<img src=x> & \"Co\" {0} $1'}]");
    User member =
        node.user("{tenant: markup, profiles: [{key: a, name: '🎻<b>'}, {key: b}]}", SOUTH);

    Screen profiles = shop.open(browser).signIn(member).choose("tenant", "markup");

    assertThat(profiles.html().select("main img, main b")).isEmpty();
    assertThat(profiles.html().text()).contains("at <img src=x> & \"Co\" {0} $1", "🎻<b>");
  }
}
