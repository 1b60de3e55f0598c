package dev.lintel.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.WebDriverWait;
import org.springframework.core.io.ClassPathResource;

/** A real, headless browser that can reach nothing but this machine. */
public final class Chromium implements AutoCloseable {
  public final ChromeDriver driver;

  public Chromium() {
    ChromeOptions options = new ChromeOptions();
    options.setBinary(program("CHROMIUM", "chromium"));
    options.addArguments(
        "--headless=new",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE other.localhost, EXCLUDE 127.0.0.1",
        "--lang=en");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(program("CHROMEDRIVER", "chromedriver"))
                .build(),
            options);
  }

  /** As a new visitor: no cookies, scripts on, a laptop's screen. */
  public void reset() {
    driver.get("about:blank");
    driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    scripts(true);
    screen(1100, 720, "light");
    policyViolations();
  }

  public void scripts(boolean on) {
    driver.executeCdpCommand("Emulation.setScriptExecutionDisabled", Map.of("value", !on));
  }

  public void screen(int width, int height, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
  }

  /** As high as the page, so that a picture shows all of it. */
  public void wholePage(int width, String scheme) {
    screen(width, 640, scheme);
    screen(
        width,
        Math.min(
            2400,
            ((Number) driver.executeScript("return document.documentElement.scrollHeight"))
                .intValue()),
        scheme);
  }

  /** Delays every request, as a mobile network does. */
  public void latency(int millis) {
    driver.executeCdpCommand("Network.enable", Map.of());
    driver.executeCdpCommand(
        "Network.emulateNetworkConditions",
        Map.of(
            "offline", false, "latency", millis, "downloadThroughput", -1, "uploadThroughput", -1));
  }

  /** The second click comes 120 ms after the first. Waits for the next page. */
  public void clickTwice(String css) {
    driver.executeScript(
        "const button = arguments[0]; window.clicked = true; setTimeout(() => button.click()); setTimeout(() => button.click(), 120)",
        find(css));
    await(
        () ->
            (Boolean)
                driver.executeScript(
                    "return !window.clicked && document.readyState == 'complete'"));
  }

  /** Waits until it can. */
  public void click(By element) {
    await(
        () -> {
          driver.findElement(element).click();
          return true;
        });
  }

  /** Waits until the element is there and shown. */
  public WebElement find(String css) {
    return await(
        () ->
            driver.findElements(By.cssSelector(css)).stream()
                .filter(WebElement::isDisplayed)
                .findFirst()
                .orElse(null));
  }

  public void awaitText(String css, String text) {
    await(() -> driver.findElement(By.cssSelector(css)).getText().contains(text));
  }

  public void signIn(User user) {
    find("#username").sendKeys(user.email());
    find("#password").sendKeys(user.password() + "\n");
  }

  public List<String> policyViolations() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> message.contains("Content Security Policy"))
        .toList();
  }

  /** What axe-core finds against WCAG 2.2 AA and its own good practices. */
  @SuppressWarnings("unchecked")
  public List<String> accessibilityViolations() throws IOException {
    // Not through its Java wrapper, which opens a second window each time and takes thrice as long.
    if (driver.executeScript("return window.axe?.version") == null) {
      driver.executeScript(new ClassPathResource("axe.min.js").getContentAsString(UTF_8));
    }
    return (List<String>)
        driver.executeAsyncScript(
            """
            const done = arguments[0];
            const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa', 'best-practice'];
            axe.run({runOnly, resultTypes: ['violations'], preload: false}).then(
              ({passes, violations}) => done(passes.length === 0 ? ['no rule has run'] : violations.map(rule => `${rule.id}: ${rule.nodes[0].html}`)),
              failure => done([String(failure)]));
            """);
  }

  /** Leaves a picture in {@code target/screenshots}, for people to look at. */
  public void photograph(String name) throws IOException {
    Path folder = Files.createDirectories(Path.of("target/screenshots"));
    Files.write(folder.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }

  private <T> T await(Supplier<T> condition) {
    return new WebDriverWait(driver, Duration.ofSeconds(30), Duration.ofMillis(50))
        .ignoring(WebDriverException.class)
        .withMessage(() -> driver.getCurrentUrl() + "\n" + driver.getPageSource())
        .until(unused -> condition.get());
  }

  /** Named outright, so that Selenium never sets out to download one. */
  private static File program(String variable, String name) {
    return Stream.concat(
            Stream.ofNullable(System.getenv(variable)).map(File::new),
            Stream.of(System.getenv("PATH").split(":")).map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException(name + " is missing; ./check full installs it"));
  }
}
