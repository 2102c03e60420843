package org.neurosa.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.sun.security.auth.module.UnixSystem;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** The system's Chromium, headless, with a fresh profile. Nothing is downloaded to run it. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;
  final Path downloads;

  /** Skips the test where there is no browser, except under CI, where that is a failure. */
  Browser(Path folder) {
    Optional<File> chromium = onPath("chromium").or(() -> onPath("chromium-browser"));
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      String missing = "The browser tests need chromium and chromedriver on PATH.";
      assertThat(System.getenv("CI")).withFailMessage(missing).isNull();
      System.err.println(missing + " They are skipped.");
      assumeTrue(false, missing);
    }
    downloads = folder.resolve("downloads");
    var options = new ChromeOptions().setBinary(chromium.get());
    options.addArguments(
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--disable-dev-shm-usage",
        "--window-size=1280,1000",
        "--user-data-dir=" + folder.resolve("profile"));
    if (new UnixSystem().getUid() == 0) {
      options.addArguments("--no-sandbox");
    }
    options.setExperimentalOption(
        "prefs", Map.of("download.default_directory", downloads.toString()));
    var service = new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.get());
    driver = new ChromeDriver(service.withTimeout(Service.PATIENCE).build(), options);
  }

  private static Optional<File> onPath(String program) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Waits until the element can be seen, and clicks it. */
  void click(String selector) {
    eventually(() -> find(selector).click());
  }

  /** Waits until the element shows the text. */
  void expect(String selector, String text) {
    eventually(() -> assertThat(find(selector).getText()).contains(text));
  }

  /** Waits until the element cannot be seen. */
  void expectHidden(String selector) {
    eventually(() -> assertThat(find(selector).isDisplayed()).as(selector).isFalse());
  }

  /**
   * Stands in for the network on the open page. The handler is JavaScript that gets {@code url} and
   * {@code init}, and may call {@code real()} for the true answer.
   */
  void interceptCalls(String handler) {
    driver.executeScript(
        "window.realFetch ??= window.fetch; window.fetch = async (url, init) => {"
            + " const real = () => window.realFetch(url, init); "
            + handler
            + " }");
  }

  /** Waits until the value differs from what it is at the call. */
  void expectChange(Callable<Object> value) throws Exception {
    Object before = value.call();
    eventually(() -> assertThat(value.call()).isNotEqualTo(before));
  }

  void eventually(ThrowingRunnable holds) {
    Awaitility.await()
        .atMost(Service.PATIENCE)
        .pollInterval(Duration.ofMillis(150))
        .pollInSameThread()
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(holds);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
