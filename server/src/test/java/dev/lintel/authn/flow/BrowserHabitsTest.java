package dev.lintel.authn.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.App;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Together;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Tabs, the back button, bookmarks and forms that were left open. */
class BrowserHabitsTest extends ServerTest {
  private final User user = node.user();

  @Test
  void eachTabFinishesItsOwnRequest() {
    Screen first = shop.open(browser, "state", "first");
    Screen second = blog.open(browser, "state", "second");

    Screen firstResult = first.signIn(user);
    Screen secondResult = second.signIn(user);

    assertThat(firstResult.result()).containsEntry("state", "first");
    assertThat(secondResult.result()).containsEntry("state", "second");
    assertThat(shop.tokens(firstResult).idClaims().get("sid"))
        .isEqualTo(blog.tokens(secondResult).idClaims().get("sid"));
  }

  @Test
  void showingTheFormWritesNothing() {
    // Jobs may still be writing for earlier tests. A form that wrote would spoil every try.
    Together.eventually(
        "a new browser sees the form and leaves no row",
        () -> {
          Set<String> before = Set.copyOf(database.dump().lines().toList());
          assertThat(shop.open(node.browser()).title()).isEqualTo("Sign in");
          return database.dump().lines().allMatch(before::contains);
        });
  }

  @Test
  void aFormStillWorksAfterThirtyOneMinutes() {
    Screen form = shop.open(browser);
    clock.advance(Duration.ofMinutes(31));

    assertThat(form.signIn(user).result()).containsKey("code");
  }

  @Test
  void withoutItsCookieAFormComesBackFreshForTheSameRequest() {
    Screen form = shop.open(browser, "state", "kept");
    browser.cookies.clear();

    Screen again = form.signIn(user);

    assertThat(again.alert()).startsWith("This page had expired");
    assertThat(isSignedIn()).isFalse();
    assertThat(again.signIn(user).result()).containsEntry("state", "kept").containsKey("code");
  }

  @Test
  void anotherSiteCannotSignABrowserInToItsOwnAccount() {
    Screen strangers = shop.open(node.browser());
    shop.open(browser);

    browser.post(
        strangers.action(),
        Http.with(strangers.hiddenFields(), "username", user.email(), "password", user.password()));

    assertThat(isSignedIn()).isFalse();
  }

  @Test
  void anAddressCopiedToAnotherBrowserCarriesNoSignIn() {
    Screen picker = shop.open(browser).signIn(node.user(Fixture.NORTH, Fixture.SOUTH));

    assertThat(node.browser().open(picker.url()).title()).isEqualTo("Sign in");
  }

  @Test
  void everyPostIsAnsweredWith303() {
    Screen form = shop.open(browser);

    for (String password : List.of("", "wrong", user.password())) {
      String body =
          Http.encode(
              Http.with(form.hiddenFields(), "username", user.email(), "password", password));
      assertThat(browser.exchange("POST", form.action(), body).status()).isEqualTo(303);
    }
  }

  @Test
  void goingBackAfterwardsLinksToTheApp() {
    Screen form = shop.open(browser);
    Tokens tokens = shop.tokens(form.signIn(user));

    Screen back = browser.open(form.url());

    assertThat(back.title()).isEqualTo("This sign-in is complete");
    assertThat(back.html().select("main a").attr("href")).isEqualTo("https://client.example/");
    assertThat(shop.isActive(tokens.access())).isTrue();
  }

  @Test
  void ofADoubleClickTheLaterCodeWorks() {
    Screen picker = shop.open(browser).signIn(node.user(Fixture.NORTH, Fixture.SOUTH));

    Screen dropped = picker.choose("tenant", "north");
    Screen kept = picker.choose("tenant", "north");

    assertThat(shop.redeem(dropped).error()).isEqualTo("invalid_grant");
    assertThat(shop.redeem(kept).error()).isNull();
  }

  @Test
  void aBookmarkLeadsToTheAppsStart() {
    Screen ofShop = shop.open(browser);
    Screen ofBlog = blog.open(browser);
    Screen ofMobile = publicApp.open(browser, "redirect_uri", "com.example.app:/callback");
    clock.advance(Duration.ofHours(12));

    assertThat(browser.open(ofShop.url()).location()).isEqualTo("https://client.example/");
    assertThat(ofBlog.signIn(user).location()).isEqualTo("https://client.example/start");
    assertThat(browser.open(ofMobile.url()).html().text()).contains("Open Public App and sign in");
  }

  @Test
  void aBareOrBrokenAddressLeadsToTheStartPage() {
    for (String route :
        List.of("/signin", "/signin?request=AAAA", "/signin?request=***", "/signin/password")) {
      assertThat(otherNode.browser().open(node.issuer() + route).title())
          .isEqualTo("Start from your app");
    }
  }

  @Test
  void anAddressThatWasWithdrawnMeanwhileGetsNoCode() {
    String client =
        "clients: [{client_id: moved, client_secret: '${SECRET}', redirect_uris: '%s'}]";
    node.apply(client.formatted(App.CALLBACK));
    Screen form = node.app("moved").open(browser);

    node.apply(client.formatted("https://new.example/"));

    assertThat(form.signIn(user).reply().status()).isEqualTo(400);
  }

  @Test // such a POST carries no cookies, and a new one would make a known browser unknown
  void anotherSitesPostReplacesNoCookie() {
    Screen strangers = shop.open(node.browser());

    for (String step : List.of("password", "tenant")) {
      Reply reply = node.post("/signin/" + step, Http.encode(strangers.hiddenFields()));
      assertThat(reply.status()).isEqualTo(303);
      assertThat(reply.header("Set-Cookie")).isNull();
    }
  }
}
