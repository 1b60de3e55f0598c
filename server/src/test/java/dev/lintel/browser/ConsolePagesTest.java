package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.app.cli.Application;
import dev.lintel.base.config.Setting;
import dev.lintel.base.config.Settings;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Furnished;
import dev.lintel.testing.Installation;
import dev.lintel.testing.Node;
import dev.lintel.testing.Pictures;
import dev.lintel.testing.Together;
import dev.lintel.testing.User;
import dev.lintel.ui.console.FirstRun;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.springframework.web.bind.annotation.RequestMethod;

/** The console in Chromium. With {@code -DallLooks}, each page is seen in four ways and not one. */
@Tag("browser")
class ConsolePagesTest {
  @AutoClose private static final Furnished site = new Furnished("");
  @AutoClose private static final Chromium chromium = new Chromium();
  private static final Node node = site.node;

  @BeforeEach
  void reset() {
    chromium.reset();
  }

  private static void enter(User user) {
    chromium.driver.get(node.issuer() + "/admin");
    chromium.signIn(user);
    chromium.find(".side");
  }

  @Test
  void theAccessibilityCheckFindsAFault() throws IOException {
    chromium.driver.get(node.issuer() + "/admin");
    chromium.driver.executeScript(
        "document.querySelector('label').remove(); document.querySelector('h1').style.color = '#eee'");

    assertThat(chromium.accessibilityViolations())
        .extracting(fault -> fault.split(":")[0])
        .contains("label", "color-contrast");
  }

  private static void follow(String text) {
    chromium.click(
        By.xpath(
            "//*[self::a or self::button or self::summary][normalize-space() = '" + text + "']"));
  }

  private static void inspect(String name) throws IOException {
    List<String> looks =
        System.getProperty("allLooks") == null
            ? List.of(name.hashCode() % 2 == 0 ? "narrow-dark" : "wide-light")
            : List.of("narrow-dark", "narrow-light", "wide-dark", "wide-light");
    for (String look : looks) {
      chromium.wholePage(look.startsWith("wide") ? 1280 : 340, look.split("-")[1]);
      new Inspector(chromium, look).inspect("console-" + name, "h1");
    }
  }

  @Test
  void everyPageIsAccessibleAndFitsTheScreen() throws IOException {
    enter(site.admin);
    Map<String, String> pages = site.pages(RequestMethod.GET);
    // Files, and pages that a tenant has just as the installation does.
    pages
        .keySet()
        .removeIf(
            pattern ->
                pattern.matches(".*(export|\\.csv)|.*\\{t}/(webhooks/.*|roles/(-/new|.*delete))"));
    pages.computeIfPresent(
        "/admin/clients/{id}/token-preview",
        (pattern, url) -> url + "?user_id=kim@example.com&scope=openid+email");
    pages.computeIfPresent(
        "/admin/tenants/{t}/members/{id}/explanation",
        (pattern, url) -> url + "?permission=students.create&profile=staff");
    for (var page : pages.entrySet()) {
      chromium.driver.get(page.getValue());
      if (page.getKey().endsWith("/history")) {
        chromium.driver.executeScript(
            "document.querySelector('.trail details:has(.changes)').open = true");
      }
      inspect(page.getKey().replaceAll("^/admin/?|[{}]|/-", "").replace('/', '-'));
    }
    chromium.driver.get(node.issuer() + "/admin/users/nobody");
    inspect("not-found");
    chromium.driver.get(node.issuer() + "/admin/setup");
    inspect("setup-over");
  }

  @Test
  void theFirstRunPageIsAccessible() throws IOException {
    Installation empty = new Installation();
    Settings settings =
        new Settings(empty.variables).with(Setting.PORT, "" + URI.create(empty.issuer()).getPort());
    try (Application application = Application.serve(settings, empty.clock, List.of(), null)) {
      chromium.driver.get(application.service(FirstRun.class).link().orElseThrow().value());
      chromium.find("#field-password");
      inspect("setup");
    }
  }

  @Test
  void fromNothingToAConnectedAppAndSeeingItAsSomeoneElse() throws IOException {
    try (Site web = new Site()) {
      enter(site.admin);
      follow("Connect an app");
      chromium.find("#field-client_name").sendKeys("Library\n");
      chromium.awaitText(".fault", "is needed");
      inspect("form-refused");
      chromium.find("#field-redirect_uris").sendKeys(web.callback());
      follow("Create the client");
      String secret = chromium.find(".secret pre").getText();
      App app = node.app(chromium.find(".pairs code").getText());
      inspect("client-ready");

      chromium.driver.get(node.issuer() + "/admin/users/" + site.id("users"));
      follow("Impersonate");
      chromium.find("#field-client_id").sendKeys("Library");
      chromium.find("#field-reason").sendKeys("Ticket 7\n");
      chromium.find(".acting");
      inspect("impersonating");
      chromium.driver.get(app.url("redirect_uri", web.callback()));
      inspect("impersonation-question");
      follow("Continue as this person");
      assertThat(
              web.lastTokens(chromium, app, "client_id", app.id(), "client_secret", secret)
                  .idClaims())
          .containsEntry("sub", site.id("users"))
          .containsKey("act");

      chromium.reset();
      chromium.driver.get(app.url("redirect_uri", web.callback()));
      chromium.signIn(site.member);
      assertThat(
              web.lastTokens(chromium, app, "client_id", app.id(), "client_secret", secret)
                  .idClaims())
          .containsEntry("tenant", "north")
          .doesNotContainKey("act");
    }
  }

  @Test
  void aTenantsAdminInvitesSomeoneWhoAcceptsAndIsRefusedElsewhereAllWithoutScripts()
      throws IOException {
    User boss = node.user("{tenant: south, roles: [admin]}");
    chromium.scripts(false);
    enter(boss);
    follow("Invite someone");
    chromium.find("#field-given_name").sendKeys("Jürgen");
    chromium.find("#field-email").sendKeys("juergen@example.com\n");
    chromium.awaitText(".note", "is invited");
    for (String elsewhere : List.of("/users", "/tenants/north/members", "/tenants/nowhere")) {
      chromium.driver.get(node.issuer() + "/admin" + elsewhere);
      assertThat(chromium.find("h1").getText()).isEqualTo("Not for your account");
    }
    chromium.scripts(true);
    inspect("closed");

    chromium.reset();
    chromium.driver.get(site.mailbox.next("juergen@example.com").link());
    chromium.find("#password").sendKeys("plinth marmalade 42\n");
    chromium.find("main:not(:has(#password))");
    chromium.reset();
    enter(boss);
    follow("Members");
    chromium.find("#field-q").sendKeys("Jürgen\n");
    chromium.awaitText("tbody", "Jürgen\njuergen@example.com\nmember\nactive");
  }

  @Test
  void aSpreadsheetIsPreviewedAndThenImportedAndTheBrandingShowsBeforeItIsSaved(
      @TempDir Path folder) throws IOException {
    String rows =
        IntStream.range(0, 4000)
            .mapToObj("pupil%s@example.com;Zoë"::formatted)
            .collect(Collectors.joining("\r\n", "Email;Given name\r\n", "\r\nnonsense;Sam"));
    Path sheet =
        Files.writeString(folder.resolve("people.csv"), rows, Charset.forName("windows-1252"));
    enter(node.user("{tenant: west, roles: [owner]}", "{tenant: north-primary, roles: [admin]}"));
    follow("Switch from West School");
    inspect("switcher");
    follow("North Primary");
    follow("Switch from North Primary");
    follow("West School");
    follow("Imports");
    inspect("empty");
    follow("Import a spreadsheet");
    chromium.find("#field-file").sendKeys(sheet.toString());
    follow("Show a preview");
    chromium.awaitText("main", "4,001 of 4,001 rows\nWould be created\n4,000\nWould be refused\n1");
    assertThat(site.ops.get("/tenants/west/members?status=pending").each("email")).isEmpty();
    follow("Import now");
    chromium.awaitText("main", "Rows created\n4,000");
    assertThat(site.ops.get("/tenants/west/members?status=pending").each("given_name"))
        .containsOnly("Zoë");

    follow("Settings");
    follow("Branding");
    chromium.find("#field-colour").sendKeys("#7a3ea1");
    Together.eventually(
        "the preview has it",
        () ->
            chromium
                .find(".preview .primary")
                .getCssValue("background-color")
                .contains("122, 62, 161"));
    follow("Upload a logo");
    chromium
        .find("#field-file")
        .sendKeys(Files.write(folder.resolve("logo.png"), Pictures.of("png", 64, 64)).toString());
    follow("Upload");
    assertThat(chromium.find(".preview img").getDomAttribute("src")).contains("/branding/west/");
  }
}
