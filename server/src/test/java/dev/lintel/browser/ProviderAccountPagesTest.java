package dev.lintel.browser;

import dev.lintel.testing.Api;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Screen;
import dev.lintel.testing.UpstreamTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Cookie;

/** The pages for people who come through a provider, in German and at a phone's width. */
@Tag("browser")
class ProviderAccountPagesTest extends UpstreamTest {
  @AutoClose private final Chromium chromium = new Chromium();
  private final Inspector pages = new Inspector(chromium, "provider");
  private final Organisation tenant = Organisation.create(node, ", 'name': 'Schachclub'");
  private final Api admin = Api.admin(node);
  private final User user = User.fresh();

  @BeforeEach
  void german() {
    chromium.screen(320, 900, "light");
    browser.header("Accept-Language", "de");
    chromium.driver.executeCdpCommand("Network.enable", Map.of());
    chromium.driver.executeCdpCommand(
        "Network.setExtraHTTPHeaders", Map.of("headers", Map.of("Accept-Language", "de")));
  }

  @Test
  void aConfinedSessionAndItsTenant() throws IOException {
    node.apply(
        upstream.manifest(
            key,
            "oidc",
            "name: Acme, authoritative_domains: [example.com], tenants: [%s]"
                .formatted(tenant.slug())));
    node.apply(
        user.manifest("memberships: [{tenant: %s}, {tenant: north}]".formatted(tenant.slug())));
    admin.patch(tenant.route(), "{'login_methods': ['provider:%s']}", key).expect(200);

    inspect("provider-only", shop.open(browser, "tenant", tenant.slug()), "button[name=provider]");
    arrive(leave(browser));
    inspect("confined", account(browser, ""), "a[href$=confirm]");
    inspect("confined-confirm", account(browser, "/password"), "#username[readonly]");
  }

  @Test
  void anAccountWithoutAnAddress() throws IOException {
    node.apply(upstream.manifest(key, "oidc", "name: Acme"));
    arrive(leave(browser));
    admin.post(tenant.route("/invitations"), "{'email': '%s'}", user.email()).expect(201);

    inspect(
        "invitation-own", browser.open(mailbox.next(user.email()).link()), "button[value=allow]");
    inspect("address", shop.open(browser, "tenant", tenant.slug()), "button[value=later]");
    node.apply(user.manifest(""));
    shop.open(browser, "prompt", "login").signIn(user);
    inspect(
        "move-link",
        arrive(account(browser, "/providers").choose("provider", key)),
        "button[name=move]");
  }

  private Screen arrive(Screen leaving) {
    return upstream.signIn(leaving, "sub", key, "email", user.email(), "email_verified", true);
  }

  /**
   * The stand-in has no page of its own, so Chromium takes over where the other browser has come to
   * rest.
   */
  private void inspect(String name, Screen screen, String landmark) throws IOException {
    chromium.driver.get(node.issuer() + "/healthz");
    browser.cookies.forEach(
        (cookie, value) -> chromium.driver.manage().addCookie(new Cookie(cookie, value)));
    chromium.driver.get(screen.url());
    pages.inspect(name, landmark);
  }
}
