package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.neurosa.cli.Outcome.neurosa;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Options;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.infra.Ports;

/** A real {@code neurosa up}, with our own clients and with others. */
@Order(1)
class UpIT {
  private static final int PORT = Ports.free();
  private static final Service SERVICE = new Service(Ports.LOOPBACK + ":" + PORT);
  private static final String TRIANGLE = "3 3\n1 2 1\n2 3 1\n1 3 1\n";

  @TempDir static Path dir;
  private static Child up;

  @BeforeAll
  static void start() throws Exception {
    String options = "--port 0 --checkpoint-interval 1s --parallelism 1 --kafka-port " + PORT;
    up =
        Child.start(
            dir,
            Map.of("JAVA_OPTS", "-Xmx400m"),
            Child.NEUROSA,
            "up",
            options,
            "--data-dir",
            data());
    up.awaitOutput("ready: ");
  }

  @AfterAll
  static void stop() {
    up.close();
  }

  @Test
  void aRunSurvivesAKillAStopAndAFullDisk() throws Exception {
    SERVICE.client("submit --wait --sweeps 9 --id before", Child.TORUS).succeeded();
    SERVICE.startEndless("long");
    SERVICE.awaitRoundAfter("long", 0);
    long earlier = lastCheckpoint();
    Child.await("a checkpoint of the run", () -> lastCheckpoint() > earlier + 1);
    SERVICE.survive(
        "long",
        "kill -9 of up",
        () -> {
          up.close();
          start();
        });
    long checkpoint = lastCheckpoint();
    assertThat(checkpoint).as("numbers go on from the restored one").isGreaterThan(earlier + 1);
    SERVICE.survive(
        "long",
        "a stop of up",
        () -> {
          up.signal("TERM");
          up.finish("").succeeded();
          assertThat(lastCheckpoint()).isGreaterThan(checkpoint);
          start();
        });
    SERVICE.survive(
        "long",
        "a failed write of the broker",
        () -> {
          // The broker writes this file every few seconds, and the device answers as a full disk.
          Path draft = data().resolve("kafka/replication-offset-checkpoint.tmp");
          Child.await(
              "a pause in its writing",
              () -> {
                try {
                  Files.createSymbolicLink(draft, Path.of("/dev/full"));
                  return true;
                } catch (FileAlreadyExistsException justNow) {
                  return false;
                }
              });
          Outcome ended = up.finish("");
          assertThat(ended.status()).isEqualTo(1);
          assertThat(ended.err()).contains("error: Kafka cannot write in " + data(), "space");
          Files.delete(draft);
          start();
        });
    SERVICE.assertOneResultAsLocal("long");
    assertThat(SERVICE.resultIds()).contains("before").doesNotHaveDuplicates();
  }

  @Test
  void requestsThatExceedTheHeapTogetherTakeTurnsAndEqualOnesGetEqualVerdicts() throws Exception {
    Path large = dir.resolve("large.txt");
    neurosa("generate random --nodes 45000 --weights signed -o", large).succeeded();
    long restarts = restarts();
    for (int i = 0; i < 3; i++) {
      SERVICE.client("submit --sweeps 20 --pes 2 --id", "fits" + i, large).succeeded();
      SERVICE.client("submit --sweeps 20 --pes 6 --id", "past" + i, large).succeeded();
    }
    for (int i = 0; i < 3; i++) {
      JsonNode result = SERVICE.client("result --wait --json", "fits" + i).succeeded().json();
      assertThat(result.get("stopReason").asText()).isEqualTo("WORK_LIMIT");
      SERVICE.client("result --wait", "past" + i).failed(2, "TOO_LARGE", "the run needs about");
    }
    assertThat(restarts()).isEqualTo(restarts);
  }

  @Test
  void theStatusIsNotReadyWhileTheJobRestartsInALoop() throws Exception {
    KafkaSettings kafka = KafkaSettings.of(SERVICE.server());
    List<Topic> rejected = List.of(Topic.REJECTED);
    Child.await("a job", () -> status().contains("READY"));
    long restarts = restarts();
    // No rejection fits the topic now, so each attempt fails when it replays the bad request.
    Topics.set(kafka, rejected, "max.message.bytes", "100");
    try (var client = PipelineClient.connect(kafka)) {
      Child.await(
          "the status to show the loop",
          () -> {
            client.submit(new Request("bad", ProblemData.of("2 1\n1 9 1"), Options.defaults()));
            Thread.sleep(500);
            return restarts() > restarts + 1 && status().contains("NO_JOB");
          });
    } finally {
      Topics.set(kafka, rejected, "max.message.bytes", "" + Topic.MAX_RECORD_BYTES);
    }
    Child.await("the job to recover", () -> status().contains("READY"));
  }

  @Test
  void everyPortIsOnLoopback() throws Exception {
    Child.require("ss", dir, "ss -V");
    assertThat(Child.run(dir, "ss -ltnpH").succeeded().out().lines())
        .filteredOn(socket -> socket.contains("pid=" + up.pid() + ","))
        .isNotEmpty()
        .allMatch(socket -> socket.contains(Ports.LOOPBACK));
  }

  @Test
  void aBusyDirectoryOrPortIsRefused() {
    neurosa("up --port 0 --kafka-port 0 --data-dir", data()).failed(1, "in use by another");
    Path other = dir.resolve("other");
    neurosa("up --port 0 --kafka-port", PORT, "--data-dir", other).failed(1, "--kafka-port");
    neurosa("up --kafka-port 0 --port", PORT, "--data-dir", other).failed(1, "another --port");
  }

  @Test
  void aRunIsSubmittedListedWatchedAndCancelled() throws Exception {
    String id = SERVICE.client("submit --time-limit none", Child.TORUS).succeeded().out().strip();
    SERVICE.client("result", id).failed(1, "still running");
    try (Child watch =
        Child.start(
            dir, Map.of(), Child.NEUROSA, "watch --bootstrap-server", SERVICE.server(), id)) {
      watch.awaitOutput("best ");
      assertThat(SERVICE.client("runs").out()).containsPattern(id + " +running");
      SERVICE.client("cancel", id).succeeded();
      assertThat(watch.finish("").succeeded().out()).contains("cancelled after");
    }
    assertThat(SERVICE.client("runs --json").out().lines().map(Outcome::parse))
        .filteredOn(run -> run.get("id").asText().equals(id))
        .extracting(run -> run.get("detail").asText())
        .containsExactly("CANCELLED");
    Path saved = dir.resolve("cancelled.csv");
    SERVICE.client("result", id, "--output", saved).succeeded();
    neurosa("verify", Child.TORUS, saved).succeeded();
  }

  @Test
  void anIdNeverYieldsAnotherRequestsResult() {
    String submit = "submit --wait --json --id twice --sweeps";
    JsonNode first = SERVICE.client(submit, 20, Child.TORUS).succeeded().json();
    SERVICE.client(submit, 21, Child.TORUS).failed(2, "ID_REUSED");
    assertThat(SERVICE.client(submit, 20, Child.TORUS).succeeded().json()).isEqualTo(first);
    assertThat(SERVICE.client("result --json twice").json()).isEqualTo(first);
  }

  @Test
  void whatIsNotThereGetsAClearMessage() {
    for (String command : List.of("result", "watch", "cancel")) {
      SERVICE.client(command, "nobody").failed(2, "no run has the id 'nobody'");
    }
    SERVICE.client("runs --topic-prefix idle").failed(1, "idle.requests does not exist");
    assertThat(SERVICE.client("topics --topic-prefix idle").out()).contains("created idle.spikes");
    SERVICE.client("submit --topic-prefix idle", Child.TORUS).failed(1, "is not running");
  }

  @Test
  void kcatSendsARequestAndReadsItsResult() throws Exception {
    Child.require("kcat", dir, "kcat -V");
    String data = TRIANGLE.replace("\n", "\\n");
    String requests =
        """
        {"id": "typo", "data": "%s", "swepes": 10}
        {"id": "kcat", "problem": "maxcut", "data": "%s", "timeLimitMillis": 100}
        """;
    Path file = Files.writeString(dir.resolve("requests.json"), requests.formatted(data, data));
    Child.run(dir, "kcat -P -t neurosa.requests -b", SERVICE.server(), "-l", file).succeeded();
    SERVICE.client("result --wait kcat").succeeded();
    SERVICE.client("result --wait typo").failed(2, "UNKNOWN_FIELD", "swepes");
    Outcome results = Child.run(dir, "kcat -C -e -q -t neurosa.results -b", SERVICE.server());
    assertThat(results.succeeded().out().lines().map(Outcome::parse))
        .filteredOn(result -> result.get("id").asText().equals("kcat"))
        .extracting(result -> result.get("objective").asDouble())
        .containsExactly(2.0);
  }

  @Test
  void spikesReplayToTheResultThroughWatchAndThroughFastavro() throws Exception {
    JsonNode result =
        SERVICE.client("submit --wait --json --id spiky --sweeps 300", Child.TORUS).json();
    String watched = SERVICE.client("watch --spikes spiky").succeeded().out();
    assertThat(replay(watched, result)).isEqualTo(result.get("assignment").asText());

    Path python = Path.of(System.getenv().getOrDefault("NEUROSA_PYTHON", "python3"));
    Child.require("kcat", dir, "kcat -V");
    Child.require("fastavro", dir, python, List.of("-c", "import fastavro"));
    String decoded =
        Child.run(
                dir,
                python,
                Child.ROOT.resolve("cli/src/test/resources/decode_spikes.py"),
                Child.ROOT.resolve("schemas/src/main/resources/org/neurosa/schemas/spikes.avsc"),
                SERVICE.server(),
                "spiky/0")
            .succeeded()
            .out();
    assertThat(replay(decoded, result)).isEqualTo(result.get("assignment").asText());
  }

  private static String replay(String lines, JsonNode result) {
    var state = new StringBuilder("0".repeat(result.get("variables").asInt()));
    for (JsonNode round : lines.lines().map(Outcome::parse).toList()) {
      if (round.get("round").asLong() <= result.get("foundAtRound").asLong()) {
        round.get("on").forEach(neuron -> state.setCharAt(neuron.asInt(), '1'));
        round.get("off").forEach(neuron -> state.setCharAt(neuron.asInt(), '0'));
      }
    }
    return state.toString();
  }

  private static long restarts() throws Exception {
    return up.awaitOutput("ready: ").lines().filter(l -> l.contains("the job restarts")).count();
  }

  private static String status() throws Exception {
    String monitor = up.awaitOutput("ready: ").replaceFirst("(?s).*monitor at (\\S+).*", "$1");
    try (var in = URI.create(monitor + "api/status").toURL().openStream()) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  private static Path data() {
    return dir.resolve("my data");
  }

  /** Uses {@link java.io.File}, which does not mind that Flink deletes files meanwhile. */
  private static long lastCheckpoint() {
    return Stream.of(data().resolve("checkpoints").toFile().listFiles())
        .flatMap(job -> Stream.of(job.listFiles()))
        .filter(checkpoint -> Files.exists(checkpoint.toPath().resolve("_metadata")))
        .mapToLong(checkpoint -> Long.parseLong(checkpoint.getName().replace("chk-", "")))
        .max()
        .orElse(0);
  }
}
