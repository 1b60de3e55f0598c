package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.AppleStandIn;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Node;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.PemKey;
import dev.lintel.testing.Together;
import dev.lintel.testing.UpstreamTest;
import java.io.IOException;
import java.util.UUID;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("browser")
class ProviderPagesTest extends UpstreamTest {
  @AutoClose private static final Chromium chromium = new Chromium();

  @Test
  void aSecondLintelIsTheUpstream() throws IOException {
    try (Installation other = new Installation();
        Site site = new Site()) {
      // Another host name, or the two would share their cookies.
      Node provider =
          other.with("LINTEL_ISSUER", other.issuer().replace("localhost", "127.0.0.1")).start();
      provider.apply(
          "clients: [{client_id: down, client_secret: '${SECRET}', redirect_uris: '%s/upstream/%s/callback', scope: openid profile email}]"
              .formatted(node.issuer(), key));
      node.apply(
          "providers: [{key: %s, type: oidc, name: Partner, issuer: '%s', client_id: down, client_secret: '${SECRET}'}]"
              .formatted(key, other.issuer()));
      node.apply(
          "clients: [{client_id: named, client_secret: '${SECRET}', redirect_uris: '%s', scope: openid profile}]"
              .formatted(site.callback()));
      App app = node.app("named");
      chromium.reset();

      chromium.driver.get(app.url("redirect_uri", site.callback(), "scope", "openid profile"));
      chromium.find("button[value=" + key + "]").click();
      Together.eventually(
          "the browser is there", () -> chromium.driver.getCurrentUrl().startsWith(other.issuer()));
      chromium.signIn(provider.user());

      assertThat(app.userInfo(site.lastTokens(chromium, app).access()).text("given_name"))
          .isEqualTo("Kim");
      assertThat(chromium.policyViolations()).isEmpty();
    }
  }

  /** The stand-in is on 127.0.0.1 and Lintel on localhost, so its POST brings no cookies. */
  @Test
  void applePostsItsAnswerFromAnotherSite() throws Exception {
    try (AppleStandIn apple = new AppleStandIn(clock);
        Site site = new Site()) {
      apple.person = key;
      node.apply(apple.manifest(key, PemKey.p256(), ""));
      node.apply(
          "clients: [{client_id: named, client_secret: '${SECRET}', redirect_uris: '%s', scope: openid profile}]"
              .formatted(site.callback()));
      App app = node.app("named");
      chromium.reset();

      chromium.driver.get(app.url("redirect_uri", site.callback(), "scope", "openid profile"));
      chromium.find("button[value=" + key + "]").click();
      chromium.find("form[action$='/callback'] button").click();

      assertThat(app.userInfo(site.lastTokens(chromium, app).access()).text("name"))
          .isEqualTo("Zoë Apfel");
      assertThat(chromium.policyViolations()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"en, light", "de, dark"})
  void fromTheButtonThroughAnInsurerAndAnAccessCodeToTheApp(String language, String scheme)
      throws IOException {
    try (Federation federation = new Federation(clock, 0);
        Site site = new Site()) {
      Insurers.enrol(node, federation, key, "");
      node.apply(upstream.manifest("google-" + language, "google", ""));
      node.apply(
          "clients: [{client_id: care, client_name: Care, client_secret: '${SECRET}', redirect_uris: '%s', require_activation: true}]"
              .formatted(site.callback()));
      String code =
          Api.admin(node)
              .post(Organisation.create(node).route("/access-codes"), "{'plan': 'basic'}")
              .each("code")
              .get(0);
      App app = node.app("care");
      Inspector pages = new Inspector(chromium, language);
      chromium.reset();
      chromium.screen(320, 800, scheme);

      chromium.driver.get(app.url("redirect_uri", site.callback(), "ui_locales", language));
      pages.inspect("provider-buttons", "button[value=" + key + "]").click();
      pages.inspect("provider-insurers", "input[name=q]").sendKeys("sud");
      chromium.find("#insurers button").click();
      pages.inspect("provider-demo", "button[value=erika]").click();
      pages.inspect("provider-activation", "input[name=code]").sendKeys(code + "\n");
      assertThat(site.lastTokens(chromium, app).accessClaims()).containsEntry("plan", "basic");
      assertThat(federation.insurers().get(1).tokenRequests()).isEqualTo(1);

      chromium.driver.get(node.issuer() + "/account/providers?ui_locales=" + language);
      pages.inspect("provider-links", "button[name=unlink]");
    } finally {
      Api.admin(node).delete("/providers/google-" + language);
    }
  }

  @ParameterizedTest
  @CsvSource({"en, light", "de, dark"})
  void aHurriedPersonChangesInsurerTwice(String language, String scheme) throws IOException {
    try (Federation federation = new Federation(clock, 0);
        Site site = new Site()) {
      Insurers.enrol(node, federation, key, "");
      federation.switches().add(Switch.NO_FIRST_401);
      node.apply(
          "clients: [{client_id: diary, client_name: Diary, client_secret: '${SECRET}', redirect_uris: '%s'}]"
              .formatted(site.callback()));
      App app = node.app("diary");
      String former = federation.insurers().get(0).issuer();
      UUID id = shop.tokens(Insurers.signIn(leave().choose("insurer", former), "erika")).userId();
      Inspector pages = new Inspector(chromium, language);
      IntConsumer signInAt =
          insurer -> {
            chromium.reset();
            chromium.screen(320, 800, scheme);
            chromium.driver.get(
                app.url("redirect_uri", site.callback(), "ui_locales", language, "provider", key));
            chromium
                .find("button[value='" + federation.insurers().get(insurer).issuer() + "']")
                .click();
            chromium.find("button[value=erika]").click();
          };

      signInAt.accept(1);
      chromium.find("button[value=existing]");
      chromium.driver.navigate().refresh();
      pages.inspect("insurer-change", "button[value=existing]");
      chromium.clickTwice("button[value=existing]");
      assertThat(site.lastTokens(chromium, app).userId()).isEqualTo(id);

      Insurers.enrol(node, federation, key, "insurer_change: sign-in");
      signInAt.accept(2);
      pages.inspect("insurer-change-sign-in", "button[value=existing]").click();
      pages.inspect("insurer-change-link", "button[value=" + key + "]");
      chromium.driver.navigate().back();
      chromium.find("button[value=existing]").click();
      chromium.find("button[value=" + key + "]").click();
      chromium.find("button[value='" + former + "']").click();
      chromium.find("button[value=erika]").click();
      assertThat(site.lastTokens(chromium, app).userId()).isEqualTo(id);
      assertThat(database.column("select issuer from identities where user_id = '" + id + "'"))
          .hasSize(3);
    }
  }
}
