package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.io.IOException;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On an installation of its own, because a required document stops every sign-in. */
@Tag("browser")
class LegalTest {
  private static final String ASKED = "Before you continue";
  private static Installation installation;
  private static Node node;

  private final App shop = node.app("shop");
  private final Browser browser = node.browser().header("User-Agent", "Reader/1");
  private final User user = node.user(Fixture.NORTH);

  @BeforeAll
  static void start() {
    installation = new Installation();
    node = installation.start();
    node.apply(
        """
        legal_documents:
          - {type: terms, version: 1, title: Terms, text: "Be <b>kind</b>.", published_at: 2020-01-01}
          - {type: terms, version: 1, language: de, title: Nutzungsbedingungen, text: Seien Sie nett., published_at: 2020-01-01}
          - {type: terms, version: 2, title: New terms, url: "https://client.example/terms", published_at: "%s"}
          - {type: news, version: 1, title: Newsletter, text: Once a month., required: false, published_at: 2020-01-01}
        """
            .formatted(installation.clock.instant().plus(Duration.ofDays(1))));
  }

  @AfterAll
  static void stop() {
    installation.close();
  }

  @BeforeEach
  void today() {
    installation.clock.reset();
  }

  @Test
  void noCodeIsIssuedWithoutTheRequiredOnesButTheAccountStaysOpen() {
    Screen page = shop.open(browser).signIn(user);

    assertThat(page.text()).contains("Be <b>kind</b>.");
    assertThat(page.submit("decision", "allow", "accept.news", "news:1:en").text())
        .contains("accept all");
    assertThat(page.submit("decision", "allow", "accept.terms", "terms:2:en").title())
        .isEqualTo(ASKED);
    assertThat(shop.open(browser, "prompt", "none").error()).isEqualTo("interaction_required");
    assertThat(page.choose("decision", "deny").error()).isEqualTo("access_denied");
    assertThat(browser.open(node.issuer() + "/account").title()).isEqualTo("Your account");
  }

  @Test
  void aDoubleClickRecordsOneAcceptanceWithItsCircumstances() {
    Screen page = shop.open(browser, "ui_locales", "de").signIn(user);

    Together.run(2, i -> page.submit("decision", "allow", "accept.terms", "terms:1:de"));

    Tokens tokens = shop.signIn(user, "ui_locales", "en");
    assertThat(
            installation.database.rows(
                "select * from legal_decisions where user_id = ?", tokens.userId()))
        .singleElement()
        .satisfies(
            row ->
                assertThat(row)
                    .containsEntry("language", "de")
                    .containsEntry("client_id", "shop")
                    .containsEntry("user_agent", "Reader/1")
                    .doesNotContainValue(null));
  }

  @Test
  void anAppReadsAndRecordsAndOnlyOptionalOnesAreWithdrawn() {
    Screen page = shop.open(browser, "scope", "openid lintel:account").signIn(user);
    Tokens tokens = shop.tokens(page.submit("decision", "allow", "accept.terms", "terms:1:en"));
    Api me = new Api(node, tokens.access());
    String choice = "{\"type\": \"%s\", \"version\": \"%s\", \"accepted\": %s}";

    assertThat(node.get("/api/v1/legal-documents").body())
        .contains("Nutzungsbedingungen")
        .doesNotContain("New terms");
    assertThat(me.send("POST", "/me/legal", choice.formatted("news", 1, true)).status())
        .isEqualTo(200);
    assertThat(me.get("/me/legal").body()).contains("news").doesNotContain("\"accepted\":false");
    assertThat(me.send("POST", "/me/legal", choice.formatted("news", 1, false)).status())
        .isEqualTo(200);
    assertThat(me.get("/me/legal").body()).contains("\"accepted\":false");
    assertThat(me.send("POST", "/me/legal", choice.formatted("terms", 1, false)).status())
        .isEqualTo(409);
    assertThat(me.send("POST", "/me/legal", choice.formatted("terms", 2, true)).status())
        .isEqualTo(409);
    assertThat(installation.database.count("legal_decisions where user_id = ?", tokens.userId()))
        .isEqualTo(3);
  }

  @Test
  void aNewVersionAsksAgainOnceItIsPublished() throws IOException {
    try (Chromium chromium = new Chromium();
        Site site = new Site()) {
      App app = site.register(node);
      chromium.screen(320, 900, "dark");
      chromium.driver.get(app.url("redirect_uri", site.callback(), "ui_locales", "de"));
      chromium.signIn(user);
      new Inspector(chromium, "de-dark").inspect("legal", "[name='accept.terms']").click();
      chromium.find("button[value=allow]").click();
      Tokens first = site.lastTokens(chromium, app);

      installation.clock.advance(Duration.ofHours(25));
      chromium.screen(320, 900, "light");
      chromium.driver.get(app.url("redirect_uri", site.callback()));
      new Inspector(chromium, "en-light").inspect("legal", "[value='terms:2:en']").click();
      chromium.find("button[value=allow]").click();

      assertThat(site.lastTokens(chromium, app).userId()).isEqualTo(first.userId());
    }
  }

  @Test
  void someoneWhoComesThroughAProviderIsAskedToo() {
    try (OpenIdStandIn upstream = new OpenIdStandIn(installation.clock)) {
      node.apply(upstream.manifest("corp", "oidc", "show_button: false"));

      assertThat(upstream.signIn(shop.open(browser, "provider", "corp")).title()).isEqualTo(ASKED);
    }
  }
}
