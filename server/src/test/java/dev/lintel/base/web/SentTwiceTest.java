package dev.lintel.base.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.standins.federation.Federation;
import dev.lintel.standins.federation.Switch;
import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Http;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Insurers;
import dev.lintel.testing.Mailbox;
import dev.lintel.testing.Node;
import dev.lintel.testing.OpenIdStandIn;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.SecurityKey;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;

/** Every form that people see is sent twice, to two nodes, and acts once. */
@Tag("slow")
class SentTwiceTest {
  private static final String NEW = "plinth marmalade 42";

  @AutoClose private static final Mailbox mailbox = new Mailbox().start();

  @AutoClose
  private static final Installation installation =
      mailbox.configure(new Installation()).with("LINTEL_REGISTRATION", "open");

  @AutoClose private static final OpenIdStandIn upstream = new OpenIdStandIn(installation.clock);
  private static final Node node = installation.start();
  private static final Node otherNode = installation.start();

  private final Set<String> sent = new TreeSet<>();
  private final App shop = node.app("shop");
  private final Api admin = Api.admin(node);

  @Test
  void everyFormActsOnceAndAnswersTheSame() throws IOException {
    registrationRecoveryAndCodes();
    pickersAndInvitations();
    factors();
    accountPages();
    changeOfInsurer();

    List<String> forms =
        new ClassPathResource("routes.txt")
            .getContentAsString(UTF_8)
            .lines()
            .filter(
                line -> line.matches("POST /(signin|account|invitation|connect/logout/).* page.*"))
            .map(
                line ->
                    line.split(" +")[1]
                        .replace("{step}", "tenant")
                        .replace("{kind:email|phone}", "email"))
            .toList();
    assertThat(forms).hasSizeGreaterThan(25);
    assertThat(sent).containsAll(forms);
  }

  @Test
  void theConsoleShowsASecretToBothClicksAndMakesOne() {
    Organisation tenant = Organisation.create(node);
    Browser browser = hurried();
    Screen form =
        browser
            .open(node.issuer() + "/admin" + tenant.route("/api-keys/-/new"))
            .signIn(tenant.person("owner").user());
    String parts =
        Http.with(form.hiddenFields(), "name", "Twice").entrySet().stream()
            .map(
                field ->
                    "--b\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n"
                        .formatted(field.getKey(), field.getValue()))
            .collect(Collectors.joining("", "", "--b--\r\n"));

    Reply made =
        browser
            .header("Content-Type", "multipart/form-data; boundary=b")
            .exchange("POST", form.url(), parts);

    assertThat(new Screen(browser, form.url(), made).html().select(".secret pre")).hasSize(1);
    assertThat(admin.get(tenant.route("/api-keys")).each("name")).containsExactly("Twice");
  }

  @Test
  void aWrongCodeSentTwiceCostsOneTry() {
    User user = node.user();
    Screen page = shop.open(hurried()).follow("code by mail").submit("email", user.email());
    String code = mailbox.next(user.email()).code();
    for (int i = 1; i < 5; i++) {
      page = page.submit("code", "%06d".formatted((Integer.parseInt(code) + i) % 1_000_000));
    }

    assertThat(page.submit("code", code).result()).containsKey("code");
  }

  @Test
  void theAnswerIsForThatBrowserAloneAndOnlyForTwoMinutes() {
    User user = node.user();
    Browser own = node.browser();
    Screen page = shop.open(own).follow("code by mail").submit("email", user.email());
    Map<String, String> form =
        Http.with(page.hiddenFields(), "code", mailbox.next(user.email()).code());
    Browser copy = node.browser();
    copy.cookies.putAll(own.cookies);
    Browser stranger = node.browser();
    shop.open(stranger);
    own.post(page.action(), form);
    String cookie =
        own.cookies.entrySet().stream()
            .filter(each -> each.getKey().contains("session"))
            .findFirst()
            .orElseThrow()
            .getValue();

    stranger.post(page.action(), form);
    installation.clock.advanceSeconds(120);
    copy.post(page.action(), form);

    assertThat(List.of(stranger, copy))
        .allMatch(each -> "login_required".equals(shop.open(each, "prompt", "none").error()));
    assertThat(installation.database.dump())
        .doesNotContain(cookie, HexFormat.of().formatHex(cookie.getBytes(UTF_8)));
  }

  @Test
  void aReloadKeepsTheKeyTheCodesAndTheMailedCode() {
    User user = node.user();
    Screen demanded = shop.open(node.browser(), "acr_values", "2").signIn(user);
    assertThat(AuthenticatorApp.from(demanded.reload())).isEqualTo(AuthenticatorApp.from(demanded));
    Browser browser = node.browser();
    Screen setup = account(browser, "/authenticator").signIn(user);
    assertThat(AuthenticatorApp.from(setup.reload())).isEqualTo(AuthenticatorApp.from(setup));

    Screen first =
        setup.submit("code", AuthenticatorApp.from(setup).code(installation.clock.instant()));
    installation.clock.advanceSeconds(180);
    assertThat(codes(first.reload())).isEqualTo(codes(first));
    Screen renewed = account(browser, "/authenticator").choose("action", "renew");
    assertThat(codes(renewed.reload())).isEqualTo(codes(renewed));
    assertThat(first.reload().html().select(".codes")).isEmpty();

    String address = User.fresh().email();
    Screen form = account(browser, "/email");
    Screen asked = form.submit("email", address);
    installation.clock.advanceSeconds(180);
    form.submit("email", address);
    assertThat(asked.submit("code", mailbox.next(address).code()).text()).contains("Saved.");
    assertThat(mails(address)).isOne();

    account(browser, "/authenticator").choose("action", "remove").submit();
    assertThat(AuthenticatorApp.from(account(browser, "/authenticator")))
        .isNotEqualTo(AuthenticatorApp.from(setup));
  }

  private void registrationRecoveryAndCodes() {
    User user = User.fresh();
    Screen page = shop.open(hurried(), "prompt", "create").submit("email", user.email());
    UUID id =
        shop.tokens(
                page.submit("code", mailbox.next(user.email()).code())
                    .submit("password", user.password()))
            .userId();

    page = shop.open(hurried()).follow("Forgot").submit("username", user.email());
    shop.tokens(page.submit("code", mailbox.next(user.email()).code()).submit("password", NEW));

    page = shop.open(hurried()).follow("code by mail").submit("email", user.email());
    shop.tokens(page.submit("code", mailbox.next(user.email(), "Your code").code()));
    assertThat(shop.logout(page.browser()).choose("decision", "allow").title())
        .isEqualTo("You are signed out");

    assertThat(mails(user.email())).isEqualTo(4);
    assertThat(records(id, "signin.%"))
        .containsExactly("signin.succeeded", "signin.succeeded", "signin.succeeded");
  }

  private void pickersAndInvitations() {
    User user = node.user(Fixture.NORTH_WITH_PROFILES, Fixture.SOUTH);
    App partner = node.app("partner");
    partner.tokens(
        partner
            .open(hurried())
            .signIn(user)
            .choose("tenant", "north")
            .choose("profile", "staff")
            .choose("decision", "allow"));

    Organisation club = invite(user.email());
    Browser browser = hurried();
    assertThat(
            shop.tokens(shop.open(browser).signIn(user).choose("decision", "allow")).accessClaims())
        .containsEntry("tenant", club.slug());
    assertThat(account(browser, "/leave?tenant=" + club.slug()).submit().text())
        .contains("That access has ended.");
    String next = invite(user.email()).slug();
    assertThat(account(browser, "").submitTo("/offers", "accept", next).text()).contains("Saved.");

    User newcomer = User.fresh();
    invite(newcomer.email());
    Screen joined =
        hurried()
            .open(mailbox.next(newcomer.email()).link())
            .submit("decision", "allow", "password", NEW);
    assertThat(account(joined.browser(), "").text()).contains(newcomer.email());

    node.apply(
        "clients: [{client_id: therapy, client_secret: '${SECRET}', redirect_uris: '%s', require_activation: true}]"
            .formatted(App.CALLBACK));
    String code = admin.post(club.route("/access-codes"), "{'plan': 'basic'}").each("code").get(0);
    assertThat(
            node.app("therapy").open(hurried()).signIn(node.user()).submit("code", code).result())
        .containsKey("code");

    node.apply(upstream.manifest("idp", "oidc", ""));
    Together.eventually(
        "the other node has the provider",
        () -> shop.open(otherNode.browser()).choices("provider").contains("idp"));
    assertThat(upstream.signIn(shop.open(hurried()).press("idp")).result()).containsKey("code");
    assertThat(upstream.signIn(account(browser, "/providers").choose("provider", "idp")).text())
        .contains("Saved.");
    assertThat(account(browser, "/providers").press("Remove").text()).contains("Saved.");
  }

  private void factors() {
    User user = node.user();
    Screen setup = shop.open(hurried(), "acr_values", "2").signIn(user);
    Screen shown =
        setup.submit("code", AuthenticatorApp.from(setup).code(installation.clock.instant()));
    UUID id = shop.tokens(shown.choose("decision", "allow")).userId();
    Browser browser = hurried();
    shop.tokens(shop.open(browser).signIn(user).submit("code", codes(shown).get(0)));
    codes(account(browser, "/authenticator").choose("action", "renew"));
    assertThat(account(browser, "/authenticator").choose("action", "remove").submit().text())
        .contains("Saved.");
    setup = account(browser, "/authenticator");
    codes(setup.submit("code", AuthenticatorApp.from(setup).code(installation.clock.instant())));
    assertThat(records(id, "recovery%"))
        .containsExactly("recovery_code.used", "recovery_codes.renewed");

    User other = node.user();
    SecurityKey key = new SecurityKey();
    codes(key.add(account(hurried(), "/passkeys").signIn(other)));
    shop.tokens(key.use(shop.open(hurried())));
    Screen asked = shop.open(hurried(), "acr_values", "2").signIn(other);
    assertThat(asked.follow("Lost it?").press("Remove my passkeys").text())
        .contains("will be removed");
    shop.tokens(key.use(asked));
  }

  private void accountPages() {
    User user = node.user();
    Browser browser = hurried();
    UUID id = shop.tokens(shop.open(browser).signIn(user)).userId();
    String elsewhere = (String) node.app("blog").signIn(user).idClaims().get("sid");
    assertThat(account(browser, "").submitTo("/devices/end", "id", elsewhere).text())
        .contains("That access has ended.");
    assertThat(account(browser, "").submitTo("/apps/end", "id", "shop").text())
        .contains("That access has ended.");
    assertThat(account(browser, "/profile").submit("given_name", "Jo").text()).contains("Saved.");
    assertThat(account(browser, "/password").submit("password", NEW).text()).contains("Saved.");
    assertThat(account(browser, "/data").submitTo("/export").reply().json()).containsKey("account");
    String address = User.fresh().email();
    assertThat(
            account(browser, "/email")
                .submit("email", address)
                .submit("code", mailbox.next(address).code())
                .text())
        .contains("Saved.");
    assertThat(hurried().open(mailbox.next(user.email(), "new email").link()).submit().title())
        .isEqualTo("The change is undone");
    assertThat(records(id, "password.%")).containsExactly("password.changed", "password.revoked");

    node.apply(
        "legal_documents: [{type: terms, version: 1, title: Terms, text: Be kind., published_at: 2020-01-01}, {type: news, version: 1, title: News, text: Monthly., required: false, published_at: 2020-01-01}]");
    try {
      Together.eventually(
          "the other node has the documents",
          () -> otherNode.get("/api/v1/legal-documents").body().contains("terms"));
      Screen terms = shop.open(hurried()).signIn(node.user());
      shop.tokens(
          terms.submit(
              "decision",
              "allow",
              "accept.terms",
              terms.html().expectFirst("[name='accept.terms']").val()));
      assertThat(account(terms.browser(), "").press("Accept").text()).contains("Saved.");
      assertThat(account(terms.browser(), "/data").submitTo("/delete", "sure", "on").title())
          .isEqualTo("Your account is deleted");
    } finally {
      node.apply(
          "legal_documents: [{type: terms, version: 2, title: Terms, text: Be kind., required: false, published_at: 2020-01-02}]");
      Together.eventually(
          "no document is required",
          () ->
              Stream.of(node, otherNode)
                  .noneMatch(
                      each ->
                          each.get("/api/v1/legal-documents")
                              .body()
                              .contains("\"required\":true")));
    }
  }

  private Organisation invite(String address) {
    Organisation tenant = Organisation.create(node);
    admin.post(tenant.route("/invitations"), "{'email': '%s'}", address).expect(201);
    return tenant;
  }

  private void changeOfInsurer() throws IOException {
    try (var federation = new Federation(installation.clock, 0)) {
      federation.switches().add(Switch.NO_FIRST_401);
      Insurers.enrol(node, federation, "insurers", "show_button: false");
      Together.eventually(
          "the other node knows it",
          () -> otherNode.get("/upstream/insurers/insurers").status() == 200);
      IntFunction<Screen> signInAt =
          insurer ->
              Insurers.signIn(
                  shop.open(
                      hurried(),
                      "provider",
                      "insurers",
                      "idp_iss",
                      federation.insurers().get(insurer).issuer()),
                  "erika");
      UUID id = shop.tokens(signInAt.apply(0)).userId();

      assertThat(shop.tokens(signInAt.apply(1).choose("decision", "existing")).userId())
          .isEqualTo(id);
      assertThat(records(id, "identity.%"))
          .containsExactly("identity.linked", "identity.linked", "identity.matched");
    }
  }

  private Browser hurried() {
    return node.browser().via(node, otherNode).clickingTwice(sent::add);
  }

  private static Screen account(Browser browser, String route) {
    return browser.open(node.issuer() + "/account" + route);
  }

  private static List<String> codes(Screen page) {
    List<String> codes = page.html().select(".codes code").eachText();
    assertThat(codes).as(page.text()).hasSize(10);
    return codes;
  }

  private static long mails(String address) {
    return installation.database.count("messages where recipient = ?", address);
  }

  private static List<String> records(UUID userId, String pattern) {
    return installation.database.column(
        "select action from audit_events where user_id = ? and action like ? order by id",
        userId,
        pattern);
  }
}
