package org.neurosa.cli.browser;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.openqa.selenium.Keys;

/** A standing run on a real pipeline, through the command, the HTTP API and the page. */
@ExtendWith(Service.Shared.class)
@ResourceLock("service")
class StandingRunsIT {
  @TempDir static Path folder;
  private static Service service;

  @BeforeAll
  static void start() {
    service = Service.Shared.service;
  }

  private static Outcome client(Object... words) {
    return Outcome.neurosa(
        Outcome.words(words), "--bootstrap-server", service.kafka().bootstrapServer());
  }

  private static String metrics() {
    try (InputStream page = service.monitor().address().resolve("/metrics").toURL().openStream()) {
      return new String(page.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String json(String text) {
    return text.replace('\'', '"');
  }

  @Test
  void commandSendsLinesAndEdgeListsAndNamesEachBadLine() throws Exception {
    client("submit --standing --problem maxcut --id cut").succeeded();
    Path edges =
        Files.writeString(
            folder.resolve("edges.csv"),
            "from,to,weight\r\na,b,2\r\nb,0,3\r\n",
            StandardCharsets.UTF_16);
    assertThat(client("change cut", edges).succeeded().out()).contains("revision 1: cut");
    Path lines =
        Files.writeString(
            folder.resolve("lines.json"),
            json(
                """
        \uFEFF{'changeId': 7, 'add': [{'a': 0, 'b': 'b', 'weight': 1}]}\r
        {'changeId': 7, 'add': [{'a': 0, 'b': 'b', 'weight': 1}]}

        {'remove': [{'a': 'a'}], 'fix': {'a': 1}}
        {'sweeps': 5}
        {
          'fix': {'b': 1}
        }
        {'set': [{'a': 'cut short'
        """));
    Outcome sent = client("change cut", lines);
    assertThat(sent.status()).isEqualTo(2);
    assertThat(sent.err())
        .contains(
            "lines.json:4: \"fix\" names 'a'",
            "lines.json:5: a change would ignore 'sweeps'",
            "lines.json:9: ",
            "6 changes, 3 of them rejected");

    Child.await(
        "the run to rest", () -> client("runs").out().matches("(?s).*cut +resting.*revision 3.*"));
    JsonNode current = client("result --current --json cut").succeeded().json();
    assertThat(current.get("revision").asInt()).isEqualTo(3);
    assertThat(current.get("objective").asDouble()).isEqualTo(6);
    assertThat(current.get("labels")).map(JsonNode::asText).containsExactly("a", "b", "0");
    assertThat(current.get("assignment").asText()).isEqualTo("010");
    client("result cut").failed(1, "--current");
    Child.await(
        "the monitor to read the revision",
        () -> metrics().contains("neurosa_revision{run=\"cut\"} 3.0"));
    assertThat(metrics())
        .contains(
            "neurosa_feasible{run=\"cut\"} 1.0",
            "neurosa_moves_total{run=\"cut\"}",
            "neurosa_rejections_total{code=\"INVALID_CHANGE\"}",
            "neurosa_runs{state=\"queued\"}",
            "jvm_memory_used_bytes{area=\"heap\"}");
    client("cancel cut").succeeded();
    assertThat(client("result cut").succeeded().out())
        .containsPattern("cut +6")
        .containsPattern("revision +3");
  }

  @Test
  void placementExampleTurnsEventsIntoStarts() throws Exception {
    Outcome example =
        Child.run(
            folder,
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-cp",
            Path.of(System.getProperty("java.class.path")),
            Child.ROOT.resolve("examples/Placement.java"),
            "2 placed",
            service.kafka().bootstrapServer());
    assertThat(example.succeeded().out())
        .contains("revision 9: job0 starts on node", "revision 10: job1 starts on node");
    client("cancel placed").succeeded();
  }

  @Test
  void commandRefusesWhatCannotStand() {
    client("submit --standing").failed(2, "--problem");
    client("submit --standing --problem qap").failed(2, "cannot change");
    client("submit --standing --problem mis --top 3").failed(2, "--top");
    client("submit --move-cost 1", Child.TORUS).failed(2, "--standing");
    client("result --current nobody").failed(2, "no standing run");
    client("change nobody", folder.resolve("missing")).failed(2, "no such file");
  }

  @Test
  void apiTakesAModelsRowsAndTellsWhenItIsInfeasible() throws Exception {
    var api = new Api(service.monitor().address());
    String changes = Api.run("model") + "/changes";
    api.post(
            "/api/runs",
            json("{'id': 'model', 'standing': true, 'problem': 'model', 'maximize': true}"))
        .expect(202);
    api.post(
            changes,
            json(
                "{'set': [{'a': 'n', 'weight': 2, 'lower': 0, 'upper': 9}], 'rows': [{'name': 'r', 'terms': [{'a': 'n', 'weight': 3}], 'lower': 30}]}"))
        .expect(202);
    assertThat(
            api.awaitRun("model", run -> run.at("/standing/revision").asInt() == 1)
                .get("feasible")
                .asBoolean())
        .isFalse();
    assertThat(client("result --current model").status()).isEqualTo(3);

    api.post(changes, json("{'sett': []}")).expectError(400, "'sett'");
    api.post(changes + "?wait=true", json("{'fix': {'n': 10}}")).expectError(400, "0 to 9");
    assertThat(
            api.get(Api.run("model") + "/solution")
                .expect(200)
                .at("/violations/0/constraint")
                .asText())
        .isEqualTo("r");
    String waiting = changes + "?wait=true";
    api.post(waiting, json("{'rows': [{'name': 'r', 'upper': 0}]}"))
        .expectError(400, "neither terms");
    String bad = json("{'changeId': 'bad', 'set': [{'row': 's', 'upper': 1}]}");
    api.post(waiting, bad).expectError(400, "does not exist");
    api.post(waiting, bad).expectError(400, "was rejected when");
    String healing =
        json("{'changeId': 'heal', 'set': [{'row': 'r', 'lower': -1e30, 'upper': 20}]}");
    assertThat(api.post(waiting, healing).expect(202).get("revision").asInt()).isEqualTo(2);
    assertThat(api.get(Api.run("model")).expect(200).at("/standing/revision").asInt()).isEqualTo(2);
    api.awaitRun("model", run -> run.at("/standing/resting").asBoolean());
    assertThat(api.post(waiting, healing).expect(202).get("revision").asInt())
        .as("a retry")
        .isEqualTo(2);
    api.post(waiting, json("{'changeId': 'heal', 'moveCost': 1}"))
        .expectError(400, "different change");

    Path exported = folder.resolve("now.lp");
    assertThat(client("export model --output", exported).succeeded().err()).contains("revision 2");
    assertThat(
            Outcome.neurosa("solve --local --json", exported)
                .succeeded()
                .json()
                .get("objective")
                .asDouble())
        .isEqualTo(12);
    assertThat(api.get(Api.run("model") + "/problem").expect(200).asText())
        .isEqualTo(Files.readString(exported));
    api.post(Api.run("model") + "/forget", "{}").expectError(409, "Cancel it first");
    JsonNode solution = api.get(Api.run("model") + "/solution").expect(200);
    assertThat(solution.get("values").toString()).isEqualTo("[6]");
    assertThat(solution.get("objective").asDouble()).isEqualTo(12);

    api.post(Api.run("nobody") + "/changes", "{}").expectError(404, "no run");
    api.delete(Api.run("model")).expect(202);
    assertThat(api.awaitResult("model").get("revision").asInt()).isEqualTo(2);
    api.post(changes, "{}").expectError(409, "has ended");
    assertThat(api.post(Api.run("model") + "/forget", "{}").expect(200).get("rows").asInt())
        .isEqualTo(1);
    assertThat(client("forget model").succeeded().err()).contains("0 rows");
    client("result --current model").failed(2, "no standing run");
  }

  @Test
  void pageStartsARunSendsAChangeAndFollowsTheExample() throws Exception {
    try (var browser = new Browser(folder)) {
      browser.driver.get(service.monitor().address().toString());
      browser.click("#start option[value=maxcut]");
      browser.click("[name=standing]");
      browser.click("summary");
      browser.find("[name=id]").sendKeys("page", Keys.ENTER);
      browser.expect("#search-state", "Resting");

      browser.click("#change-examples button");
      browser.click("#change-button");
      browser.expect("#change-note", "revision 1");
      // A second click sends nothing, which the revision below shows.
      browser.click("#change-button");
      browser.expect("#standing-objective", "1");
      browser.expect("#moves", "Revision 1, 2 new");
      browser.expect("#chosen", "On side 1 (1)");
      browser.find("#change").clear();
      browser.find("#change").sendKeys(json("{'fix': {'<b>z</b>': 1}}"));
      browser.click("#change-button");
      browser.expect("#change-error", "<b>z</b>");
      browser.expect("#refused", "<b>z</b>");

      Path ratings =
          Files.writeString(
              folder.resolve("ratings"),
              Child.run(folder, Child.ROOT.resolve("examples/ratings"), 12).succeeded().out());
      client("change page", ratings).succeeded();
      browser.expect("#revision", "13");
      browser.expect("#lag", "s");
      assertThat(browser.find("#standing-chart canvas").isDisplayed()).isTrue();
      browser.click("#cancel");
      browser.expect("#search-state", "Ended");
      browser.expectHidden("#change-form");

      client("submit --standing --problem model --time-limit 2m --id rows").succeeded();
      browser.driver.get(service.monitor().address("rows").toString());
      for (String change :
          List.of(
              "{'set': [{'a': 'n', 'weight': 1, 'lower': 2, 'upper': 9}]}",
              "{'rows': [{'name': 'floor', 'terms': [{'a': 'n'}], 'lower': 5}]}",
              "{'rows': [{'name': 'cap', 'terms': [{'a': 'n'}], 'upper': 4}]}")) {
        browser.eventually(() -> browser.find("#change").sendKeys(json(change)));
        browser.click("#change-button");
        browser.eventually(
            () -> assertThat(browser.find("#change").getDomProperty("value")).isEmpty());
      }
      browser.expect("#moves", "n 2 → 5");
      browser.expect("#chosen", "cap by 1");
      browser.expect("#chosen", "n = 5");
      browser.expect("#infeasible-key", "infeasible");
      browser.expect("#run-notices", "cannot hold together");
      client("cancel rows");
      browser.click("#back");
      browser.expect("#runs", "rows");
      // Other tests share the service, and their rejected requests are listed.
      assertThat(browser.find("#rejections").getDomProperty("textContent"))
          .doesNotContain("<b>z</b>");
    }
  }
}
