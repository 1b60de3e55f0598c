package dev.lintel.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lintel.testing.Chromium;
import java.io.IOException;
import org.openqa.selenium.WebElement;

/** Photographs a page, and checks what every page must keep to. */
record Inspector(Chromium chromium, String variant) {
  WebElement inspect(String page, String landmark) throws IOException {
    WebElement element = chromium.find(landmark);
    chromium.photograph(page + "-" + variant);
    assertThat(chromium.find("body").getText()).as(page).doesNotContain("??", "server_error");
    assertThat(chromium.accessibilityViolations()).as(page).isEmpty();
    assertThat(chromium.policyViolations()).as(page).isEmpty();
    assertThat(
            chromium.driver.executeScript(
                "return document.documentElement.scrollWidth <= innerWidth"))
        .as(page + " needs no sideways scrolling")
        .isEqualTo(true);
    return element;
  }
}
