package dev.lintel.ui.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.Ports;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Furnished;
import dev.lintel.testing.Node;
import dev.lintel.testing.Receiver;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.RequestMethod;

/** Calls every route of the console, as each kind of person. */
@Tag("slow")
class EveryPageTest {
  @AutoClose private static final Furnished site = new Furnished(" <img src=x>");
  private static final Node node = site.node;

  private static Browser signIn(User user) {
    Browser browser = node.browser();
    browser.open(node.issuer() + "/admin").signIn(user);
    return browser;
  }

  private static String token(Browser browser, String route) {
    return browser
        .open(node.issuer() + "/admin" + route)
        .html()
        .expectFirst("input[name=token]")
        .val();
  }

  /** Reading, and being refused, are recorded too. */
  private static long changes() {
    return site.installation.database.count(
        "audit_events where action !~ '^(audit|access|token|signin|members)\\.'");
  }

  @Test
  void eachPageOpensForThoseItIsForAndTextStaysText() {
    User auditor = User.fresh();
    node.apply(auditor.manifest("platform_role: auditor"));
    Browser tenantAdmin = signIn(node.user("{tenant: north, roles: [admin]}"));
    for (Browser browser : List.of(signIn(site.admin), signIn(auditor), tenantAdmin)) {
      site.pages(RequestMethod.GET)
          .forEach(
              (pattern, url) -> {
                if (!browser.equals(tenantAdmin) || pattern.contains("{t}")) {
                  Screen page = browser.open(url);
                  assertThat(page.reply().status())
                      .as("%s: %s", pattern, page.text())
                      .isEqualTo(200);
                  assertThat(page.url()).isEqualTo(url);
                  if (page.reply().header("Content-Type").contains("html")) {
                    assertThat(page.html().select("img[src=x]")).as(pattern).isEmpty();
                  }
                }
              });
    }
    assertThat(tenantAdmin.open(node.issuer() + "/admin").title())
        .isEqualTo("North School <img src=x>");
  }

  @Test
  void aTenantsOwnerIsRefusedEverythingOutsideIt() {
    Browser stranger =
        signIn(node.user("{tenant: south, roles: [owner]}", "{tenant: north, roles: [member]}"));
    long before = changes();
    for (RequestMethod method : List.of(RequestMethod.GET, RequestMethod.POST)) {
      String form =
          method == RequestMethod.GET
              ? null
              : "token=" + token(stranger, "/tenants/south/settings");
      site.pages(method)
          .forEach(
              (pattern, url) -> {
                Reply reply = stranger.exchange(method.name(), url, form);
                assertThat(reply.status())
                    .as(method + " " + pattern)
                    .isEqualTo(
                        pattern.equals("/admin") ? 303 : pattern.contains("{t}") ? 404 : 403);
                assertThat(reply.body()).doesNotContain("North", "kim@");
              });
    }
    for (String theirs : List.of("members", "invitations", "imports")) {
      assertThat(
              stranger
                  .open(node.issuer() + "/admin/tenants/south/" + theirs + "/" + site.id(theirs))
                  .reply()
                  .status())
          .isEqualTo(404);
    }
    assertThat(
            stranger
                .open(node.issuer() + "/admin/tenants/south/webhooks/" + site.id("webhooks"))
                .reply()
                .status())
        .isEqualTo(404);
    assertThat(changes()).isEqualTo(before);
  }

  @Test
  void anAuditorChangesNothingAndNorDoesAFormWithoutItsToken() {
    User user = User.fresh();
    node.apply(user.manifest("platform_role: auditor"));
    Browser auditor = signIn(user);
    Browser admin = signIn(site.admin);
    String foreign = token(signIn(site.admin), "/clients/-/new");
    long before = changes();
    site.pages(RequestMethod.POST)
        .forEach(
            (pattern, url) -> {
              Screen page = auditor.open(url);
              String version = page.html().select("input[name=version]").val();
              Screen answer =
                  auditor.post(
                      url,
                      Map.of(
                          "token",
                          token(auditor, "/clients/-/new"),
                          "version",
                          version,
                          "name",
                          "New",
                          "client_name",
                          "New",
                          "kind",
                          "service",
                          "reason",
                          "None"));
              assertThat(answer.reply().status())
                  .as("%s: %s", pattern, answer.text())
                  .isLessThan(500);
              for (String token : List.of("", foreign)) {
                assertThat(admin.exchange("POST", url, "token=" + token).status())
                    .as(pattern)
                    .isEqualTo(403);
              }
              assertThat(
                      node.browser().exchange("POST", url, "token=" + foreign).header("Set-Cookie"))
                  .isNull();
            });
    assertThat(changes()).isEqualTo(before);
  }

  @Test
  void theOverviewSaysWhatNeedsAttentionAndEachLeadsSomewhere() {
    try (Receiver gone = new Receiver()) {
      gone.status = 410;
      String id =
          site.ops.post("/webhooks", "{'url': '%s', 'events': 'key.moved'}", gone.url()).text("id");
      site.ops.post("/webhooks/" + id + "/test", "{}");
      Together.eventually(
          "it is off", () -> !site.ops.get("/webhooks/" + id).at("/enabled").asBoolean());
    }
    site.ops
        .patch(
            "/providers/corp",
            "{'issuer': 'http://127.0.0.1:%s', 'client_secret': 'x'}",
            Ports.next())
        .expect(200);
    node.app("shop").open(node.browser(), "provider", "corp");
    site.installation.database.update("update messages set state = 'failed'");
    Browser admin = signIn(site.admin);

    assertThat(site.ops.get("/attention").each("kind"))
        .containsExactlyInAnyOrder(
            "dead_letters",
            "provider_unreachable",
            "hook_failing",
            "mail_failed",
            "client_secret_expiring",
            "api_key_expiring");
    assertThat(site.ops.get("/tenants/north/attention").each("kind"))
        .containsExactly("api_key_expiring");
    assertThat(site.ops.get("/tenants/south/attention").each("kind")).isEmpty();
    assertThat(admin.open(node.issuer() + "/admin").html().select(".concerns a"))
        .hasSize(6)
        .allSatisfy(
            link -> assertThat(admin.open(link.absUrl("href")).reply().status()).isEqualTo(200));
  }
}
