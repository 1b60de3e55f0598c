package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.zxing.BinaryBitmap;
import com.google.zxing.DecodeHintType;
import com.google.zxing.RGBLuminanceSource;
import com.google.zxing.ReaderException;
import com.google.zxing.common.HybridBinarizer;
import com.google.zxing.qrcode.QRCodeReader;
import dev.lintel.testing.App;
import dev.lintel.testing.AuthenticatorApp;
import dev.lintel.testing.Browser;
import dev.lintel.testing.Chromium;
import dev.lintel.testing.Fixture;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import dev.lintel.testing.Tokens;
import dev.lintel.testing.User;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** Factors and the account pages in Chromium, at a phone's width. */
@Tag("browser")
class SelfServiceTest extends ServerTest {
  private static final String ACCOUNT = node.issuer() + "/account";

  @ParameterizedTest
  @CsvSource({"en, light", "de, dark"})
  void anAuthenticatorIsSetUpAndUsedAndEveryAccountPageIsAccessible(String language, String scheme)
      throws IOException, ReaderException {
    User user = User.fresh();
    node.apply(user.manifest("locale: " + language + ", memberships: [" + Fixture.NORTH + "]"));
    try (Chromium chromium = new Chromium();
        Site site = new Site()) {
      Inspector pages = new Inspector(chromium, language + "-" + scheme);
      App app = site.register(node);
      String url =
          app.url("redirect_uri", site.callback(), "ui_locales", language, "acr_values", "2");
      chromium.screen(320, 900, scheme);

      chromium.driver.get(url);
      chromium.signIn(user);
      var phone = new AuthenticatorApp(pages.inspect("totp-setup", "#seed").getText());
      assertThat(scan(chromium))
          .startsWith("otpauth://totp/")
          .contains("secret=" + phone.key().replaceAll("\\s", ""));
      chromium.find("#code").sendKeys(phone.code(clock.instant()) + "\n");
      pages.inspect("recovery-codes", "button[value=allow]").click();
      chromium.awaitText("h1", "The app");

      chromium.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
      clock.advanceSeconds(60);
      chromium.driver.get(url);
      chromium.signIn(user);
      pages.inspect("second-factor", "#code").sendKeys(phone.code(clock.instant()) + "\n");
      assertThat(site.lastTokens(chromium, app).idClaims()).containsEntry("acr", "2");

      for (String page :
          List.of("", "profile", "password", "authenticator", "passkeys", "data", "email")) {
        chromium.driver.get(ACCOUNT + "/" + page);
        pages.inspect("account-" + page, "h1");
      }
      String address = User.fresh().email();
      chromium.find("#email").sendKeys(address + "\n");
      pages.inspect("account-code", "#code").sendKeys(mailbox.next(address).code() + "\n");
      chromium.awaitText("main", address);
      mailbox.next(user.email());
      String undo = Jsoup.parse(mailbox.next(user.email()).html()).expectFirst("a").attr("href");
      chromium.driver.get(undo + "&ui_locales=" + language);
      pages.inspect("account-undo", "button.primary");
    }
  }

  @Test
  void aPasskeyIsAddedSignsInWithoutANameAndIsRemoved() throws IOException {
    User user = node.user();
    try (Chromium chromium = new Chromium();
        Site site = new Site()) {
      App app = site.register(node);
      String url = app.url("redirect_uri", site.callback(), "acr_values", "2");
      chromium.screen(320, 900, "light");
      chromium.driver.get(ACCOUNT + "/passkeys");
      chromium.signIn(user);
      chromium.find("#name").sendKeys("<i>Laptop");
      chromium.driver.addVirtualAuthenticator(
          new VirtualAuthenticatorOptions()
              .setTransport(VirtualAuthenticatorOptions.Transport.INTERNAL)
              .setHasResidentKey(true)
              .setHasUserVerification(true)
              .setIsUserVerified(true));
      chromium.find("form.passkey button").click();
      chromium.find(".codes");
      chromium.find("button[value=allow]").click();
      chromium.awaitText("main", "Saved.");

      // The account now has a stronger level, so after a password alone the page asks for it.
      Browser byPassword = node.browser();
      shop.open(byPassword).signIn(user);
      byPassword.cookies.forEach(
          (name, value) -> chromium.driver.manage().addCookie(new Cookie(name, value)));
      chromium.driver.get(ACCOUNT + "/passkeys");
      chromium.find("form[action$=second-passkey] button").click();
      assertThat(
              new Inspector(chromium, "en-light")
                  .inspect("account-passkey", "#name-0")
                  .getDomProperty("value"))
          .isEqualTo("<i>Laptop");

      // The virtual authenticator picks the passkey from the autofill list by itself.
      chromium.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
      chromium.driver.get(url);
      Tokens tokens = site.lastTokens(chromium, app);
      assertThat(tokens.userId()).isEqualTo(shop.signIn(user).userId());
      assertThat(tokens.idClaims())
          .containsEntry("login_method", "passkey")
          .containsEntry("acr", "2");

      // A signed answer, held back here, works on the other node, and only once.
      Screen page = shop.open(browser.via(otherNode));
      chromium.driver.get(ACCOUNT);
      String answer = sign(chromium, page);
      assertThat(page.submitTo("/passkey", "credential", "{}").alert()).contains("not accepted");
      page = shop.open(browser);
      assertThat(page.submitTo("/passkey", "credential", answer).alert()).contains("not accepted");
      page = shop.open(browser);
      answer = sign(chromium, page);
      assertThat(page.submitTo("/passkey", "credential", answer).result()).containsKey("code");
      browser.forget("session");
      assertThat(page.submitTo("/passkey", "credential", answer).alert()).contains("not accepted");

      chromium.driver.get(ACCOUNT + "/passkeys");
      chromium.find("button[value=remove]").click();
      chromium.awaitText("h1", "Remove the passkey");
      chromium.find("button.danger").click();
      chromium.awaitText("main", "Saved.");
      page = shop.open(node.browser());
      assertThat(page.submitTo("/passkey", "credential", sign(chromium, page)).alert())
          .contains("not accepted");
    }
  }

  @Test
  void registrationAndRecoveryEachEndInTokens() throws IOException {
    User user = User.fresh();
    try (Chromium chromium = new Chromium();
        Site site = new Site()) {
      App app = site.register(node);
      chromium.driver.get(app.url("redirect_uri", site.callback(), "prompt", "create"));
      chromium.find("#email").sendKeys(user.email() + "\n");
      chromium.find("#code").sendKeys(mailbox.next(user.email()).code() + "\n");
      chromium.find("#password").sendKeys(user.password() + "\n");
      Tokens first = site.lastTokens(chromium, app);

      chromium.reset();
      clock.advanceSeconds(120);
      chromium.driver.get(app.url("redirect_uri", site.callback()));
      chromium.find("footer a").click();
      chromium.find("form[action$=send-code] #username").sendKeys(user.email() + "\n");
      chromium.find("#code").sendKeys(mailbox.next(user.email()).code() + "\n");
      chromium.find("#password").sendKeys("a wholly new phrase\n");

      assertThat(site.lastTokens(chromium, app).userId()).isEqualTo(first.userId());
      assertThat(app.isActive(first.access())).isFalse();
    }
  }

  /** Reads the QR code off the screen, as a camera would. */
  /**
   * In whole pixels and without a search for its corners, which ZXing gets wrong for the odd random
   * key.
   */
  private static String scan(Chromium chromium) throws IOException, ReaderException {
    chromium.driver.executeScript(
        "const code = document.querySelector('.qr'); code.style.width = 4 * code.viewBox.baseVal.width + 'px'");
    BufferedImage image =
        ImageIO.read(
            new ByteArrayInputStream(chromium.find(".qr path").getScreenshotAs(OutputType.BYTES)));
    int width = image.getWidth();
    int[] pixels = image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
    var source = new RGBLuminanceSource(width, image.getHeight(), pixels);
    return new QRCodeReader()
        .decode(
            new BinaryBitmap(new HybridBinarizer(source)),
            Map.of(DecodeHintType.PURE_BARCODE, true))
        .getText();
  }

  /** Has Chromium's authenticator sign the challenge of a page that another browser is on. */
  private static String sign(Chromium chromium, Screen page) {
    return (String)
        chromium.driver.executeAsyncScript(
            """
            const [challenge, done] = arguments;
            const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON({challenge, userVerification: "required"});
            navigator.credentials.get({publicKey}).then((answer) => done(JSON.stringify(answer)));
            """,
            page.html().expectFirst("form.passkey").attr("data-challenge"));
  }
}
