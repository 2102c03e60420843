package org.neurosa.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Main;
import org.neurosa.cli.Models;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** The page in a real browser, on a real pipeline. */
@Order(1)
class MonitorPageIT {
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

    service.restartMonitor(
        () -> {
          browser.expect("#connection", "Disconnected");
          browser.expect("#stall-note", "No news during the outage");
          browser.click("#cancel");
          browser.expect("#cancel-error", "The cancel was not confirmed");
        });
    browser.expect("#connection", "Connected");
    browser.expectHidden("#cancel-error");
    browser.expect("#run-about", "torus.txt");
    expectChartToMove();

    browser.interceptCalls(
        """
        if (init.method === 'DELETE') await new Promise((resolve) => (window.release = resolve));
        if (url !== '/api/status') return real();
        return Response.json({ ...(await (await real()).json()), pipeline: 'NO_JOB' });
        """);
    browser.click("#cancel");
    browser.expect("#cancel", "Cancelling");
    browser.expect("#cancel-note", "not confirmed the cancel yet");
    browser.expect("#run-state", "Paused");
    browser.interceptCalls("return real();");
    browser.driver.executeScript("window.release()");
    browser.expect("#run-state", "Cancelled");
    browser.expectHidden("#cancel-note");
    browser.click("#chosen-panel summary");
    browser.expect("#chosen", "On side 0");
    expectVerifyToAccept("#download-json", "torus.json");
    expectVerifyToAccept("#download-csv", "torus.csv");

    browser.click("#continue");
    browser.click("dialog option[value='1000']");
    browser.click("#continue-button");
    browser.expect("#run-id", "torus-");
    browser.expect("#time-note", "Ended at its time limit");
    assertThat(browser.find("#stall-note").getText()).doesNotContain("dried up", "slowed");
    browser.click("#run-parent a");
    browser.expect("#run-state", "Cancelled");
  }

  @Test
  void runSaysHowItsFileWasReadAndShowsEveryNameWhole() {
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    browser
        .find("#file")
        .sendKeys(TORUS.resolveSibling("hall-bookings.gml").normalize().toString());
    browser.find("#start [name=target]").sendKeys("5000");
    browser.click("summary");
    browser.find("[name=id]").sendKeys("..");
    browser.find("[name=sweeps]").sendKeys("200", Keys.ENTER);

    browser.expect("#run-state", "Optimal");
    browser.expect("#objective", "13");
    browser.expect("#run-reading", "hall-bookings.gml as gml");
    browser.expect("#run-notices", "ignores the file's vertex weights");
    browser.expect("#chosen", "Dance school 15-18");
    browser.expect("#drawing", "Dance school");
    assertThat(browser.find("#drawing").getText()).doesNotContain("…");
    assertThat(
            browser.driver.executeScript(
                """
                const frame = document.querySelector('#drawing').getBoundingClientRect();
                return [...document.querySelectorAll('#drawing text')]
                  .map((name) => name.getBoundingClientRect())
                  .filter((box) => box.left >= frame.left && box.right <= frame.right)
                  .filter((box) => box.top >= frame.top && box.bottom <= frame.bottom).length;
                """))
        .isEqualTo(11L);

    browser.driver.get(service.monitor().address() + "?search=BOOKINGS.gml");
    browser.expect("#runs", "hall-bookings.gml");
    browser.click("#runs a");
    browser.expect("#run-id", "..");
    browser.expect("#objective", "13");
  }

  @Test
  void groupsAreAskedForAndShownAndAnErrorNamesTheFormsField() {
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    browser.find("#file").sendKeys(TORUS.resolveSibling("exams.csv").normalize().toString());
    browser.click("#start option[value=sat]");
    browser.click("#start-button");
    browser.expect("#start-error", "pass “Format”");
    browser.click("#start option[value=kcut]");
    browser.find("[name=groups]").sendKeys("3");
    browser.click("summary");
    browser.find("[name=sweeps]").sendKeys("200", Keys.ENTER);
    browser.expect("#run-state", "Finished");
    browser.expect("#drawing-key", "11 of 12");
    browser.expect("#chosen", "Group 3");
    browser.expect("#run-reading", "(“Format”)");
  }

  @Test
  void aColumnKeepsItsNameAndTheFormItsProblemAfterBack() throws Exception {
    Path file = Files.writeString(folder.resolve("links.csv"), "source,target\na,b\nb,c\n");
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    // With this listener the browser loads the page afresh on the way back, as it may at any time.
    browser.driver.executeScript("addEventListener('unload', () => {})");
    browser.find("#file").sendKeys(file.toString());
    browser.click("#start option[value=mis]");
    browser.click("#start-button");
    browser.expect("#run-reading", "columns 'source' and 'target'");
    browser.driver.navigate().back();
    browser.eventually(
        () -> assertThat(browser.find("[name=problem]").getDomProperty("value")).isEqualTo("mis"));
  }

  @Test
  void aListOfBrokenRowsSaysThatItIsCut() throws Exception {
    String model = "min\nx\nst\n" + "x >= 2\n".repeat(150) + "bin\nx\nend";
    new Api(service.monitor().address())
        .post("/api/runs", Api.request("many", model).put("sweeps", 50))
        .expect(202);
    browser.driver.get(service.monitor().address("many").toString());
    browser.expect("#chosen", "Broken constraints (100 or more");
  }

  @Test
  void modelShowsItsValuesAndAnInfeasibleOneItsBrokenRows() throws Exception {
    var api = new Api(service.monitor().address());
    String model = "max\nlots\nst\nbounds\nlots <= 7\ngen\nlots\nend";
    api.post("/api/runs", Api.request("lots", model).put("sweeps", 50)).expect(202);
    String never = model.replace("st\n", "st\nenough: lots >= 9\n");
    api.post(
            "/api/runs",
            Api.request("never", never).put("exact", false).put("timeLimitMillis", "none"))
        .expect(202);

    browser.driver.get(service.monitor().address("lots").toString());
    browser.expect("#chosen", "lots = 7");
    browser.driver.get(service.monitor().address("never").toString());
    browser.expect("#run-notices", "No answer so far keeps every constraint");
    browser.expect("#chosen", "enough by 2");
    browser.click("#cancel");
    browser.expect("#run-state", "Ended infeasible");
    browser.expect("#run-notices", "constraints: enough by 2. A feasible one may still exist");
    assertThat(api.awaitRun("never", run -> run.has("result")).get("feasible").asBoolean())
        .isFalse();
  }

  @Test
  void aProofIsShownWithItsConflictAndABoundWithItsGap() throws Exception {
    var api = new Api(service.monitor().address());
    String model = "max\nx\nst\nlow: x >= 9\nhigh: x <= 7\nfine: x <= 20\nend";
    api.post("/api/runs", Api.request("proven", model).put("timeLimitMillis", 120_000)).expect(202);
    browser.driver.get(service.monitor().address("proven").toString());
    browser.expect("#run-state", "Proven infeasible");
    browser.expect("#run-notices", "cannot hold together: low, high.");

    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    browser
        .find("#file")
        .sendKeys(Files.writeString(folder.resolve("split.lp"), Models.marketSplit()).toString());
    browser.click("option[value='60000']");
    browser.click("summary");
    browser.find("[name=gap]").sendKeys("50", Keys.ENTER);
    browser.expect("#run-state", "Target reached");
    browser.expect("#objective-note", "The bound is 1,000");
    browser.expect("#bound-key", "bound");
  }

  @Test
  void farTargetIsLeftOffTheChartsScale() throws Exception {
    var api = new Api(service.monitor().address());
    var request = Api.request("far", Files.readString(TORUS)).put("target", 1e6).put("seed", 1);
    api.post("/api/runs", request.put("timeLimitMillis", "none")).expect(202);
    try {
      browser.driver.get(service.monitor().address("far").toString());

      browser.eventually(
          () ->
              assertThat(browser.find("#objective-chart").getDomAttribute("aria-label"))
                  .contains("1,000,000, is off the scale"));
    } finally {
      api.delete(Api.run("far")).expect(202);
    }
  }

  @Test
  void searchFindsRejectionsAndTheListComesBackAsItWasLeft() throws Exception {
    var api = new Api(service.monitor().address());
    for (int run = 0; run < 16; run++) {
      api.post("/api/runs", Api.request("batch-" + run, "2 1\n1 2 1\n").put("sweeps", 1))
          .expect(202);
    }
    api.post("/api/runs", Api.request("batch-bad", "2 1\n")).expect(202);
    api.post("/api/runs", Api.request("other-bad", "2 1\n")).expect(202);
    api.awaitRun("other-bad", run -> run.has("rejection"));
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#rejections", "other-bad");

    browser.find("#search").sendKeys("batch");
    browser.eventually(
        () ->
            assertThat(browser.find("#rejections").getText())
                .contains("batch-bad")
                .doesNotContain("other-bad"));
    browser.expect("#runs-pager", "of 16");
    browser.click("#runs-pager button:last-child");
    for (Runnable back :
        List.<Runnable>of(browser.driver.navigate()::back, () -> browser.click("#back"))) {
      browser.expect("#runs-pager", "16–16 of 16");
      browser.click("#runs a");
      browser.expect("#run-id", "batch-");
      back.run();
    }

    browser.expect("#runs-pager", "16–16 of 16");
    assertThat(browser.find("#search").getDomProperty("value")).isEqualTo("batch");
  }

  @Test
  void secondClickWhileTheNextPageLoadsStartsNothing() throws Exception {
    Path file = Files.writeString(folder.resolve("once.txt"), "2 1\n1 2 1\n");
    browser.driver.get(service.monitor().address().toString());
    browser.expect("#file-hint", "64 MiB");
    browser.find("#file").sendKeys(file.toString());
    // The page stays, as it does on a slow link until the next one has arrived.
    browser.driver.executeScript(
        "navigation.onnavigate = (event) => { event.preventDefault(); window.left = true; }");

    browser.click("#start-button");
    browser.eventually(
        () -> assertThat(browser.driver.executeScript("return window.left")).isEqualTo(true));

    assertThat(browser.find("#start-button").isEnabled()).isFalse();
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

    Files.writeString(file, "3 2\n1 2 1\n2 3 1\n");
    Files.setLastModifiedTime(file, FileTime.from(Instant.now().plusSeconds(5)));
    browser.click("#start-button");
    browser.expect("#start-error", "Choose it again");
    browser.find("#file").sendKeys(file.toString());
    browser.click("summary");
    browser.find("[name=stall]").sendKeys("7");
    browser.click("summary");
    browser.click("#start-button");
    browser.expect("#start-error", "Stall limit");
    browser.find("[name=stall]").sendKeys(Keys.END, Keys.BACK_SPACE);
    browser.click("#start-button");
    browser.expect("#run-id", "roads-");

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
