package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Api;
import dev.lintel.testing.App;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Organisation;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.User;
import java.io.IOException;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Invitations and a tenant's branding in Chromium, at a phone's width. */
@Tag("browser")
class InvitationPagesTest extends ServerTest {
  /** Chromium has the encoder that Java lacks. */
  private static final String DRAW_LOGO =
      """
      const canvas = Object.assign(document.createElement('canvas'), {width: 600, height: 600});
      const pen = canvas.getContext('2d');
      pen.fillStyle = '#e8a200';
      pen.arc(300, 300, 290, 0, 7);
      pen.fill();
      return canvas.toDataURL('image/webp', arguments[0]);
      """;

  /** At a corner, and in the middle. */
  private static final String READ_OPACITIES =
      """
      const pen = document.createElement('canvas').getContext('2d');
      pen.drawImage(arguments[0], 0, 0, 100, 100);
      return [0, 50].map(at => pen.getImageData(at, at, 1, 1).data[3]);
      """;

  @ParameterizedTest
  @CsvSource({"en, light, #ffd400, 0.8", "de, dark, #1b0a55, 1"})
  void fromTheMailToTheAppsFirstTokenInAnyColour(
      String language, String scheme, String colour, double quality) throws IOException {
    Api ops = Api.admin(node);
    User guest = User.fresh();
    Organisation tenant =
        Organisation.create(node, ", 'name': 'Linden Music School', 'colour': '%s'", colour);
    try (Chromium chromium = new Chromium();
        Site site = new Site()) {
      Inspector pages = new Inspector(chromium, language + "-" + scheme);
      App app = site.register(node);
      chromium.screen(320, 900, scheme);
      String logo = (String) chromium.driver.executeScript(DRAW_LOGO, quality);
      assertThat(logo).startsWith("data:image/webp");
      ops.upload(
              "PUT",
              tenant.route("/logo"),
              Base64.getDecoder().decode(logo.split(",")[1]),
              "image/webp")
          .expect(200);
      ops.post(
              tenant.route("/invitations"),
              "{'email': '%s', 'given_name': 'Kim', 'client_id': '%s'}",
              guest.email(),
              app.id())
          .expect(201);
      String link = mailbox.next(guest.email()).link() + "&ui_locales=" + language;

      chromium.driver.get(link);
      pages.inspect("invitation", "#password").sendKeys("plinth marmalade 42\n");
      chromium.awaitText("h1", "The app");
      chromium.driver.get(app.url("redirect_uri", site.callback()));
      assertThat(site.lastTokens(chromium, app).accessClaims())
          .containsEntry("tenant", tenant.slug());
      chromium.driver.get(link);
      assertThat(
              chromium.driver.executeScript(
                  READ_OPACITIES, pages.inspect("joined", ".tenant-logo")))
          .isEqualTo(List.of(0L, 255L));

      Organisation second = Organisation.create(node, ", 'name': 'Harbour Academy'");
      ops.post(second.route("/invitations"), "{'email': '%s'}", guest.email()).expect(201);
      chromium.screen(320, 1500, scheme);
      chromium.driver.get(node.issuer() + "/account?ui_locales=" + language);
      pages.inspect("account-offers", "button[name=accept]");
      chromium.screen(320, 900, scheme);
      chromium.driver.get(
          node.issuer() + "/account/leave?tenant=" + tenant.slug() + "&ui_locales=" + language);
      pages.inspect("account-leave", "button.danger");
      chromium.driver.get(
          app.url(
              "redirect_uri", site.callback(), "tenant", second.slug(), "ui_locales", language));
      pages.inspect("offer", "button[value=allow]").click();
      assertThat(site.lastTokens(chromium, app).accessClaims())
          .containsEntry("tenant", second.slug());
    }
  }
}
