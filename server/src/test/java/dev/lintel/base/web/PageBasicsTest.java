package dev.lintel.base.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Reply;
import dev.lintel.testing.Screen;
import dev.lintel.testing.ServerTest;
import java.io.IOException;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.core.io.ClassPathResource;

class PageBasicsTest extends ServerTest {
  @Test
  void aPageIsLockedDownAndLoadsNothingFromElsewhere() {
    Screen page = shop.open(browser);

    assertThat(page.reply().body()).startsWith("<!doctype html>");
    assertThat(page.reply().header("Content-Security-Policy"))
        .contains(
            "default-src 'none'",
            "frame-ancestors 'none'",
            "form-action 'self' https://client.example")
        .doesNotContain("unsafe", "*");
    assertThat(page.reply().header("Cache-Control")).isEqualTo("no-store");
    assertThat(page.html().select("link[href], [src]"))
        .isNotEmpty()
        .allSatisfy(
            element -> {
              Reply asset = otherNode.get(element.attr(element.hasAttr("src") ? "src" : "href"));
              assertThat(asset.status()).isEqualTo(200);
              assertThat(asset.header("Cache-Control")).contains("immutable");
            });
  }

  @Test
  void passwordManagersRecogniseTheForm() {
    assertThat(
            shop.open(browser).html().select("input:not([type=hidden])").eachAttr("autocomplete"))
        .containsExactly("username webauthn", "current-password");
  }

  @ParameterizedTest
  @CsvSource({
    ", , Sign in",
    "de, en, Anmelden",
    "fr de-CH en, en, Anmelden",
    "se, 'fr, de-AT;q=0.8, en;q=0.5', Anmelden",
    "en, de, Sign in",
    "../x ;;, ;q=x, Sign in"
  })
  void theAppsLanguageComesBeforeTheBrowsers(String uiLocales, String accepted, String title) {
    if (accepted != null) {
      browser.header("Accept-Language", accepted);
    }

    assertThat(shop.open(browser, "ui_locales", uiLocales).signIn("", "").title()).isEqualTo(title);
  }

  @Test
  void germanHasEveryText() throws IOException {
    assertThat(keys("de")).containsExactlyInAnyOrderElementsOf(keys("en"));
  }

  private static List<String> keys(String language) throws IOException {
    Properties texts = new Properties();
    texts.load(
        new ClassPathResource("lintel/ui/messages/" + language + ".properties").getInputStream());
    return texts.stringPropertyNames().stream().filter(key -> !key.equals("product.name")).toList();
  }
}
