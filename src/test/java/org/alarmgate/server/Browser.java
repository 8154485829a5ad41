package org.alarmgate.server;

import static org.alarmgate.server.TestGateway.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.alarmgate.testing.Shared;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, found on the PATH. Each look waits for the page to get there. */
final class Browser implements AutoCloseable {
  private final ChromeDriver driver;

  Browser() {
    Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
    Optional<File> chromedriver = onPath("chromedriver");
    Shared.require(
        chromium.isPresent() && chromedriver.isPresent(),
        "needs chromium and chromedriver on the PATH");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.get())
            .addArguments(
                "--headless",
                "--window-size=1024,900",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium will not start as root otherwise.
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "SEVERE"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.get()).build(),
            options);
  }

  /** Loads the page anew, with nobody signed in. */
  void visit(String url) {
    driver.manage().deleteAllCookies();
    if (address().startsWith("http")) {
      script("localStorage.clear(); sessionStorage.clear()");
    }
    driver.get("about:blank");
    driver.get(url);
  }

  void go(String hash) {
    driver.executeScript("location.hash = arguments[0]", hash);
  }

  Object script(String code) {
    return driver.executeScript(code);
  }

  void back() {
    driver.navigate().back();
  }

  void confirm() {
    patiently(() -> driver.switchTo().alert().accept());
  }

  void awaitNone(String css) {
    eventually(() -> assertThat(count(css)).isZero());
  }

  void pointAt(String label) {
    patiently(
        () ->
            new Actions(driver)
                .moveToElement(
                    driver.findElement(
                        By.xpath("//button[starts-with(normalize-space(), '" + label + "')]")))
                .perform());
  }

  /** Wherever the pointer is. */
  void clickInPlace() {
    new Actions(driver).click().perform();
  }

  String address() {
    return driver.getCurrentUrl();
  }

  String text(String css) {
    return (String)
        driver.executeScript(
            "return [...document.querySelectorAll(arguments[0])].filter(e => !e.hidden).map(e => e.innerText ?? e.textContent).join('\\n')",
            css);
  }

  int count(String css) {
    return driver.findElements(By.cssSelector(css)).size();
  }

  void sees(String css, String... texts) {
    eventually(() -> assertThat(text(css)).contains(texts));
  }

  /** The link, button or summary whose text begins so. */
  void click(String label) {
    patiently(
        () ->
            driver
                .findElement(
                    By.xpath(
                        "//*[self::a or self::button or self::summary][starts-with(normalize-space(), '"
                            + label
                            + "')]"))
                .click());
  }

  void type(String field, CharSequence... keys) {
    patiently(
        () -> {
          WebElement input = driver.findElement(By.name(field));
          if (!"checkbox".equals(input.getDomAttribute("type"))) {
            input.clear();
          }
          input.sendKeys(keys);
        });
  }

  /** To whatever has the focus. */
  void press(CharSequence key) {
    new Actions(driver).sendKeys(key).perform();
  }

  String focused() {
    return driver.switchTo().activeElement().getText();
  }

  /** Errors of scripts and breaches of the content security policy, since the last call. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .filter(line -> !line.contains("Failed to load resource"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }

  private static void patiently(Runnable action) {
    await()
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofSeconds(60))
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(action::run);
  }

  private static Optional<File> onPath(String name) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
        .map(folder -> new File(folder, name))
        .filter(File::canExecute)
        .findFirst();
  }
}
