package org.neurosa.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.cli.Child;
import org.neurosa.cli.Outcome;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.infra.Ports;

/** The job jar on a JobManager and two TaskManagers, each a process of its own. */
@Order(1)
class ClusterIT {
  private static final int REST_PORT = Ports.free();
  private static final Map<String, String> SETTINGS =
      Map.of("FLINK_RPC_PORT", Integer.toString(Ports.free()), "FLINK_TASK_HEAP", "512m");

  @TempDir static Path dir;
  private static EmbeddedKafka kafka;
  private static Service service;
  private static String job;

  @BeforeAll
  static void start() throws Exception {
    Child.require("curl", dir, "curl --version");
    Child.require("ps", dir, "ps -p", ProcessHandle.current().pid());
    kafka = EmbeddedKafka.start(dir.resolve("kafka"));
    service = new Service(kafka.bootstrapServers());
    cluster("start", REST_PORT);
    runJob("-p 2");
  }

  @AfterAll
  static void stop() throws Exception {
    if (kafka != null) {
      cluster("stop");
      kafka.close();
    }
  }

  @Test
  void aRunSurvivesTheDeathOfATaskManager() throws Exception {
    service.startEndless("killed");
    awaitCheckpointOf("killed");
    String victim = busyTaskManager();
    long pid = Long.parseLong(Files.readString(dir.resolve(victim + ".pid")).strip());
    int restored = checkpoints("restored");
    service.survive(
        "killed",
        "a killed TaskManager",
        () -> {
          assertThat(ProcessHandle.of(pid).orElseThrow().destroyForcibly()).isTrue();
          Child.await("the restore", () -> checkpoints("restored") > restored);
        });
    service.assertOneResultAsLocal("killed");
    cluster("start");
  }

  @Test
  void theJobsJarBringsHighsToItsTaskManagers() throws Exception {
    JsonNode result =
        Outcome.neurosa(
                "submit --wait --json --time-limit 60s",
                Child.ROOT.resolve("examples/stock.lp"),
                "--bootstrap-server",
                service.server())
            .succeeded()
            .json();
    assertThat(result.get("status").asText()).isEqualTo("OPTIMAL");
    assertThat(result.get("objective").asDouble()).isEqualTo(245);
  }

  @Test
  void aRunSurvivesARestartOfTheBroker() throws Exception {
    service.startEndless("brokerless");
    service.survive(
        "brokerless",
        "a restart of the broker",
        () -> {
          kafka.close();
          kafka = EmbeddedKafka.start(dir.resolve("kafka"), kafka.port(), Map.of());
        });
    service.assertOneResultAsLocal("brokerless");
  }

  @Test
  void aRunGoesOnFromASavepointAtAnotherParallelism() throws Exception {
    service.startEndless("rescaled");
    service.survive(
        "rescaled",
        "a stop with a savepoint",
        () -> {
          String savepoint = find("Path: (.*)", cluster("flink stop", job).out());
          runJob("-p 1 -s", List.of(savepoint));
        });
    assertThat(rest("jobs/" + job + "/checkpoints").at("/latest/restored/is_savepoint").asBoolean())
        .isTrue();
    service.assertOneResultAsLocal("rescaled");
  }

  private static void awaitCheckpointOf(String id) throws Exception {
    service.awaitRoundAfter(id, 0);
    int before = checkpoints("completed");
    Child.await("a checkpoint", () -> checkpoints("completed") > before + 1);
  }

  /** Returns the one that runs the arbiter. */
  private static String busyTaskManager() throws IOException {
    String id = "";
    for (JsonNode vertex : rest("jobs/" + job).get("vertices")) {
      if (vertex.get("name").asText().contains("arbiter")) {
        String path = "jobs/" + job + "/vertices/" + vertex.get("id").asText();
        id = rest(path).at("/subtasks/0/taskmanager-id").asText();
      }
    }
    assertThat(id).isNotEmpty();
    boolean first =
        Files.readString(dir.resolve("taskmanager-1.log")).contains("ResourceID: " + id);
    return first ? "taskmanager-1" : "taskmanager-2";
  }

  private static void runJob(Object... flinkOptions) throws Exception {
    Outcome submitted =
        cluster(
            "flink run -d",
            Outcome.words(flinkOptions),
            Child.ROOT.resolve("jobs/target/neurosa-job.jar"),
            "--checkpoint-interval 1s --bootstrap-server",
            service.server());
    job = find("JobID (\\w+)", submitted.out());
  }

  private static int checkpoints(String count) throws IOException {
    return rest("jobs/" + job + "/checkpoints").at("/counts/" + count).asInt();
  }

  private static JsonNode rest(String path) throws IOException {
    URI address = URI.create("http://" + Ports.LOOPBACK + ":" + REST_PORT + "/" + path);
    try (var answer = address.toURL().openStream()) {
      return new ObjectMapper().readTree(answer);
    }
  }

  private static Outcome cluster(Object... words) throws Exception {
    Path script = Child.ROOT.resolve("infra/local-cluster");
    return Child.run(dir, SETTINGS, script, dir, Outcome.words(words)).succeeded();
  }

  private static String find(String pattern, String text) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return matcher.group(1);
  }
}
