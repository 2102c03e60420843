package org.neurosa.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Main;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page in a real browser, on a real pipeline. */
class MonitorPageTest {
  private static final Path TORUS =
      Path.of(System.getProperty("neurosa.root"), "examples", "torus.txt").toAbsolutePath();

  @TempDir static Path folder;

  private static Browser browser;
  private static Service service;

  @BeforeAll
  static void start() {
    browser = new Browser(folder);
    service = new Service(folder);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
    if (service != null) {
      service.close();
    }
  }

  private static void expectChartToMove() throws Exception {
    browser.expectChange(
        () ->
            browser.driver.executeScript(
                "return document.querySelector('#objective-chart canvas').toDataURL()"));
  }

  private static void expectVerifyToAccept(String button, String name) {
    Path solution = browser.downloads.resolve(name);
    browser.click(button);
    browser.eventually(() -> assertThat(solution).isNotEmptyFile());
    var text = new StringWriter();
    var out = new PrintWriter(text);
    int status = Main.run(out, out, "verify", TORUS.toString(), solution.toString());
    assertThat(status).as(text.toString()).isZero();
    assertThat(text.toString()).contains(browser.find("#objective").getText().replace(",", ""));
  }

  @Test
  void uploadedRunMovesSurvivesARestartIsCancelledAndDownloads() throws Exception {
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    browser.find("#file").sendKeys(TORUS.normalize().toString());
    browser.click("#start option[value=none]");
    browser.click("summary");
    browser.find("[name=id]").sendKeys("torus");
    browser.find("[name=pes]").sendKeys("1", Keys.ENTER);

    browser.expect("#run-state", "Running");
    assertThat(browser.driver.getCurrentUrl()).endsWith("/runs/torus");
    expectChartToMove();

    service.restartMonitor(() -> browser.expect("#connection", "Disconnected"));
    browser.expect("#connection", "Connected");
    expectChartToMove();

    browser.click("#cancel");
    browser.expect("#run-state", "Cancelled");
    expectVerifyToAccept("#download-json", "torus.json");
    expectVerifyToAccept("#download-csv", "torus.csv");

    browser.click("#continue");
    browser.click("dialog option[value='1000']");
    browser.click("#continue-button");
    browser.expect("#run-id", "torus-");
    browser.expect("#time-note", "Ended at its time limit");
  }

  @Test
  void idsLabelsAndCausesStayTextAndFitAPhone() throws Exception {
    String markup = "<img/src=x>" + "W".repeat(80);
    var api = new Api(service.monitor().address());
    String edges = "source,target\n" + markup + ",b\nb,c\n";
    api.post("/api/runs", Api.request(markup, edges).put("sweeps", 100)).expect(202);
    api.post("/api/runs", Api.request("<b>bad</b>", "2 1\n1 2 <i>\n")).expect(202);
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 360, "height", 700, "deviceScaleFactor", 1, "mobile", false));
    try {
      browser.driver.get(service.monitor().address().toString());
      browser.expect("#rejections", "<b>bad</b>");
      browser.expect("#rejections", "<i>");
      browser.expect("#runs", markup);
      expectNoMarkupAndNoOverflow();

      browser.click("#runs a[href*='img']");
      browser.expect("#run-id", markup);
      browser.expect("#drawing", "<img/src=x>");
      browser.expect("#drawing-key", "2 of 2");
      expectNoMarkupAndNoOverflow();
    } finally {
      browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  private static void expectNoMarkupAndNoOverflow() {
    assertThat(browser.driver.findElements(By.cssSelector("main img, main i"))).isEmpty();
    assertThat((Long) browser.driver.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(360);
  }

  @Test
  void badFileAndUnknownRunSayWhatIsWrong() throws Exception {
    Path file = Files.writeString(folder.resolve("roads.txt"), "3 2\n1 2 1\n2 9 1\n");
    browser.driver.get(service.monitor().address().toString());
    browser.click("#start-button");
    browser.expect("#start-error", "Choose a problem file");
    browser.find("#file").sendKeys(file.toString());
    browser.click("#start-button");
    browser.expect("#start-error", "roads.txt:3");

    browser.driver.get(service.monitor().address("nobody").toString());
    browser.expect("#run-empty", "No such run");
  }

  @Test
  void pageAsksForTheToken() {
    var settings = new MonitorSettings("127.0.0.1", 0, "secret", List.of());
    try (var locked = Monitor.start(service.kafka(), settings)) {
      browser.driver.get(locked.address() + "#token=wrong");
      browser.expect("#login-error", "not accepted");
      assertThat(browser.driver.getCurrentUrl()).doesNotContain("wrong");

      browser.find("#token").sendKeys("secret", Keys.ENTER);

      browser.expect("#list", "Start a run");
    }
  }
}
