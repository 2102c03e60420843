package org.neurosa.cli.browser;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.neurosa.InvalidInputException;
import org.neurosa.cli.Outcome;
import org.neurosa.monitor.Monitor;
import org.neurosa.monitor.MonitorSettings;

/** The HTTP API of a real pipeline. {@link Api} checks every answer against the OpenAPI file. */
@ExtendWith(Service.Shared.class)
@ResourceLock("service")
class MonitorApiIT {
  private static final String RUNS = "/api/runs";

  /** An odd cycle, so the best cut has all edges but one. */
  private static final String PENTAGON = "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n";

  private static Service service;
  private static Api api;

  @BeforeAll
  static void start() throws Exception {
    service = Service.Shared.service;
    api = new Api(service.monitor().address());
  }

  private static JsonNode solve(String id, String data) throws Exception {
    api.post(RUNS, Api.request(id, data).put("sweeps", 100)).expect(202);
    return api.awaitResult(id);
  }

  private static byte[] gzip(byte[] content) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(packed)) {
      out.write(content);
    }
    return packed.toByteArray();
  }

  /** Sends a call that Java's client would refuse to, and reads no more than is asked for. */
  private static Socket open(String head) throws IOException {
    var socket = new Socket();
    socket.setReceiveBufferSize(4096);
    socket.setSoTimeout((int) Service.PATIENCE.toMillis());
    int port = service.monitor().address().getPort();
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    socket.getOutputStream().write((head + "\r\n\r\n").getBytes(UTF_8));
    return socket;
  }

  private static String statusLine(Socket socket) throws IOException {
    return new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8)).readLine();
  }

  private static String statusOf(String head) throws IOException {
    try (Socket socket = open(head)) {
      return statusLine(socket);
    }
  }

  @Test
  void aSubmittedFolderHasARunForEachGoodFile(@TempDir Path problems) throws Exception {
    Files.writeString(problems.resolve("a.txt"), PENTAGON);
    Files.writeString(problems.resolve("b.txt"), "");
    Files.writeString(problems.resolve("c.txt"), "2 1\n1 2 7\n");

    Outcome outcome =
        Outcome.neurosa(
            "submit",
            problems,
            "--id set --wait --json --exact off --sweeps 500 --bootstrap-server",
            service.kafka().bootstrapServer());

    assertThat(outcome.status()).as(outcome.err()).isEqualTo(2);
    List<JsonNode> rows = outcome.out().lines().map(Outcome::parse).toList();
    assertThat(rows)
        .map(row -> row.path("id").asText() + " " + row.path("objective").asInt())
        .containsExactly("set-a.txt 4", " 0", "set-c.txt 7");
    assertThat(rows.get(0).get("hits").asInt()).isGreaterThan(1);
  }

  @Test
  void runIsVisibleAtOnceAndEndsWithItsResult() throws Exception {
    var posted = api.post(RUNS, Api.request("", PENTAGON).put("sweeps", 100));
    String id = posted.expect(202).get("id").asText();
    api.get(posted.response().headers().firstValue("Location").orElseThrow()).expect(200);

    assertThat(api.awaitResult(id).get("objective").asDouble()).isEqualTo(4);
    assertThat(api.get(RUNS + "?state=finished&search=" + id).expect(200).findValuesAsText("id"))
        .containsExactly(id);
    assertThat(api.get(Api.run(id) + "/graph").expect(200).get("edges"))
        .hasToString("[[0,1],[0,4],[1,2],[2,3],[3,4]]");
    await()
        .atMost(Service.PATIENCE)
        .until(() -> api.get("/api/status").expect(200).get("pipeline").asText(), "READY"::equals);
  }

  @Test
  void eventsFollowARunUntilACancelEndsIt() throws Exception {
    api.post(
            RUNS,
            Api.request("endless", PENTAGON).put("timeLimitMillis", "none").put("exact", false))
        .expect(202);
    var lines = new ArrayList<String>();
    var events = service.monitor().address().resolve(Api.run("endless") + "/events").toURL();
    try (var in = new BufferedReader(new InputStreamReader(events.openStream(), UTF_8))) {
      while (lines.isEmpty() || !lines.get(lines.size() - 1).contains("\"objective\":4.0")) {
        lines.add(in.readLine());
      }
      JsonNode interim = api.get(Api.run("endless") + "/solution").expect(200);
      assertThat(interim.get("objective").asDouble()).isEqualTo(4);
      api.post(Api.run("endless") + "/continue", "").expectError(409, "has not ended");
      api.delete(Api.run("endless")).expect(202);
      in.lines().forEach(lines::add);
    }

    lines.removeIf(String::isEmpty);
    JsonNode data = null;
    for (int i = 0; i < lines.size(); i += 2) {
      boolean last = i == lines.size() - 2;
      assertThat(lines.get(i)).isEqualTo(last ? "event: result" : "event: run");
      data = Api.JSON.readTree(lines.get(i + 1).substring("data: ".length()));
      api.check(data, last ? "Solution" : "Run");
    }
    assertThat(data.get("stopReason").asText()).isEqualTo("CANCELLED");
    api.get(Api.run("endless") + "/events").expect(200);
  }

  @Test
  void continuedRunStartsFromTheSolution() throws Exception {
    JsonNode first = solve("first", PENTAGON);

    api.post(Api.run("first") + "/continue", "{\"id\":\"second\",\"sweeps\":10}").expect(202);

    // Ten cuts are equally good, and a warm start stays on ties.
    assertThat(api.awaitResult("second").get("assignment")).isEqualTo(first.get("assignment"));
    assertThat(api.awaitResult("second").get("foundAtRound").asLong()).isZero();
  }

  @Test
  void fileNameParentAndReadingOutlastTheMonitor() throws Exception {
    byte[] file = "p edge 2 1\nn 1 5\ne 1 2\n".getBytes(UTF_8);
    api.upload("Fee list.col", file, "{\"id\": \"fees\", \"sweeps\": 10}").expect(202);
    api.awaitResult("fees");
    api.post("/api/runs/fees/continue", "{\"id\": \"more\", \"sweeps\": 10}").expect(202);

    try (var second = Monitor.start(service.kafka(), MonitorSettings.loopback(0))) {
      var fresh = new Api(second.address());
      fresh.awaitResult("more");
      JsonNode reading = fresh.get("/api/runs/more/reading").expect(200);

      assertThat(fresh.get("/api/runs/more").expect(200).at("/start/parent").asText())
          .isEqualTo("fees");
      assertThat(fresh.get("/api/runs?search=fee+LIST").expect(200).get("total").asInt())
          .isEqualTo(2);
      assertThat(reading.get("summary").asText()).startsWith("read Fee list.col as dimacs");
      assertThat(reading.at("/warnings/0").asText()).contains("vertex weights");
    }
  }

  @Test
  void idWithADotSegmentIsReachedAtItsLocation() throws Exception {
    for (String id : List.of(".", "..", "../a", "a/./b", "..;", "...", "..\\a", "-")) {
      var answer = api.post("/api/runs", Api.request(id, "2 1\n1 2 1\n").put("sweeps", 1));
      String location = answer.response().headers().firstValue("Location").orElseThrow();

      assertThat(api.get(location).expect(200).get("id").asText()).isEqualTo(id);
    }
  }

  @Test
  void rejectedRequestShowsItsCauseAndLeavesItsIdFree() throws Exception {
    api.post(RUNS, Api.request("typo", "3 2\n1 2 1\n2 9 1\n")).expect(202);

    JsonNode run = api.awaitRun("typo", seen -> seen.get("state").asText().equals("REJECTED"));
    assertThat(run.get("message").asText()).contains(":3", "9");
    assertThat(api.get("/api/rejections").expect(200).get("rejections"))
        .contains(run.get("rejection"));
    assertThat(solve("typo", PENTAGON).get("objective").asDouble()).isEqualTo(4);
  }

  @Test
  void usedIdIsRefusedUnlessTheRequestIsTheSame() throws Exception {
    JsonNode result = solve("once", PENTAGON);

    assertThat(solve("once", PENTAGON)).isEqualTo(result);
    api.post(RUNS, Api.request("once", "2 1\n1 2 1\n")).expectError(409, "another request");
  }

  @Test
  void gzippedUtf16UploadKeepsItsLabels() throws Exception {
    byte[] file = gzip("from,to\r\nZürich,Genève\r\nGenève,Bern\r\n".getBytes(UTF_16));

    String options = "{\"problem\":\"mis\",\"pes\":1,\"sweeps\":100}";
    String id = api.upload("Städte 1.csv.gz", file, options).expect(202).get("id").asText();

    assertThat(id).startsWith("Städte-1-");
    assertThat(api.awaitResult(id).get("objective").asDouble()).isEqualTo(2);
    String csv = api.get(Api.run(id) + "/solution?format=csv").expect(200).asText();
    assertThat(csv.replace("\"", "")).contains("Zürich,1", "Genève,0", "Bern,1");
  }

  @Test
  void anyIdStaysTextInAddressesAndHeaders() throws Exception {
    String id = "../a b/%41;+?#\\\"<é>";
    assertThat(solve(id, PENTAGON).get("id").asText()).isEqualTo(id);

    var download = api.get(Api.run(id) + "/solution");

    assertThat(download.response().headers().firstValue("Content-Disposition").orElseThrow())
        .matches("attachment; filename=\"[\\w.-]+\\.json\"");
  }

  @Test
  void badCallsGetTheirCauseAsJson() throws Exception {
    api.post(RUNS, "not json").expect(400);
    api.post(RUNS, Api.request("x", PENTAGON).put("sweps", 1)).expectError(400, "'sweps'");
    api.upload("g.txt", "3 2\n1 2 1\n2 9 1\n".getBytes(UTF_8), "{}").expectError(400, "g.txt:3");
    api.upload("g.txt", PENTAGON.getBytes(UTF_8), "[").expectError(400, "not JSON");
    api.post(RUNS, "x", "Content-Type", "multipart/form-data").expectError(400, "damaged");
    api.get(RUNS + "?limit=0").expectError(400, "limit");
    api.get(RUNS + "?state=odd").expectError(400, "RUNNING");
    api.get(Api.run("nobody")).expectError(404, "no run 'nobody'");
    api.get(Api.run("nobody") + "/events").expectError(404, "no run 'nobody'");
    api.delete(Api.run("nobody")).expectError(404, "no run 'nobody'");
    api.get(RUNS + "/%00").expectError(400, "not valid");
    api.get("/assets/..%2Fopenapi.yaml").expectError(404, "there is no");
    api.delete(RUNS).expectError(405, "DELETE");
  }

  @Test
  void uploadPastTheLimitGets413HoweverItComes() throws Exception {
    byte[] large = new byte[api.get("/api/status").json().get("uploadLimitBytes").asInt() + 1];

    api.call("POST", RUNS, BodyPublishers.ofByteArray(large)).expectError(413, "64 MiB");
    api.call("POST", RUNS, BodyPublishers.ofByteArrays(List.of(large))).expectError(413, "64 MiB");
    api.upload("large.txt", large, "{}").expectError(413, "64 MiB");
    api.upload("large.gz", gzip(large), "{}").expectError(413, "unpacked");
    assertThat(statusOf("POST /api/runs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9999999999"))
        .contains("413");
  }

  @Test
  void foreignOriginOrHostGets403() throws Exception {
    int port = service.monitor().address().getPort();
    for (String origin : List.of("https://example.org", "null", "http://127.0.0.1:1")) {
      api.post(RUNS, Api.request("forged", PENTAGON), "Origin", origin).expectError(403, "Origin");
    }
    api.get(Api.run("forged"), "Origin", "http://127.0.0.1:" + port).expect(404);

    assertThat(statusOf("GET / HTTP/1.1\r\nHost: example.org:" + port)).contains("403");
    assertThat(statusOf("GET /api/runs HTTP/1.1\r\nHost: localhost.example.org")).contains("403");
    assertThat(statusOf("GET /api/runs HTTP/1.1\r\nHost: localhost:" + port)).contains("200");
  }

  @Test
  void secondMonitorRebuildsTheViewAndAsksForItsToken() throws Exception {
    solve("earlier", PENTAGON);
    var settings = new MonitorSettings("127.0.0.1", 0, "secret", List.of("solver.example.org"));
    try (var second = Monitor.start(service.kafka(), settings)) {
      var other = new Api(second.address());
      other.get(RUNS).expectError(401, "Bearer");
      other.get(Api.run("earlier") + "/events", "Authorization", "Bearer secreT").expect(401);

      String[] viaProxy = {
        "Authorization", "Bearer secret", "Origin", "https://solver.example.org"
      };
      await()
          .atMost(Service.PATIENCE)
          .untilAsserted(
              () ->
                  assertThat(other.get(Api.run("earlier"), viaProxy).expect(200))
                      .isEqualTo(api.get(Api.run("earlier")).expect(200)));
    }
  }

  @Test
  void portInUseGetsAClearError() {
    var taken = MonitorSettings.loopback(service.monitor().address().getPort());

    assertThatThrownBy(() -> Monitor.start(service.kafka(), taken))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("port " + taken.port(), "--port");
  }

  @Test
  void clientThatStopsReadingHoldsNobodyUpAndLargeResultsComeBackFromKafka() throws Exception {
    // Its result is larger than a socket's buffers, and two of them than the monitor's cache.
    String padding = "x".repeat(8500);
    String pairs =
        IntStream.range(0, 1000)
            .mapToObj(n -> "a" + n + padding + " b" + n + padding + "\n")
            .collect(Collectors.joining());
    JsonNode result = solve("large", pairs);

    try (Socket slow = open("GET /api/runs/large/events HTTP/1.1\r\nHost: localhost")) {
      assertThat(statusLine(slow)).contains("200");
      solve("larger", pairs);
      assertThat(api.awaitResult("large").equals(result)).isTrue();
    }
    api.get(Api.run("large") + "/graph").expectError(422, "200 variables");
  }
}
