package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.neurosa.Assignment;
import org.neurosa.Mapping;
import org.neurosa.Options;
import org.neurosa.ProblemKind;
import org.neurosa.Result;
import org.neurosa.Sense;
import org.neurosa.StopReason;
import org.neurosa.Violation;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.connectors.records.ResultCodec;
import org.neurosa.connectors.records.RunInfo;
import org.neurosa.connectors.records.RunSnapshot;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.reading.ReadOptions;
import org.neurosa.formats.ResultJson;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;

@ExtendWith(TestJob.Shared.class)
class SolvingTest {
  private static TestJob job;
  private static TestJob serialAvroJob;

  @BeforeAll
  static void start() throws Exception {
    // Frequent checkpoints make the state backend copy PEs in the middle of their runs.
    job = new TestJob(TestJob.freshSettings().withCheckpointInterval(Duration.ofMillis(200)), 2);
    serialAvroJob = new TestJob(TestJob.freshSettings().withEncoding(RecordEncoding.AVRO), 1);
  }

  @AfterAll
  static void stop() throws Exception {
    job.close();
    serialAvroJob.close();
  }

  @ParameterizedTest
  @EnumSource(Mapping.class)
  void resultEqualsTheInProcessRunAtParallelismOneAndTwo(Mapping mapping) throws Exception {
    var request = new Request("same-" + mapping, Requests.torus(12), Requests.limited(mapping));
    Requests.assertEqualsInProcessRun(job.solve(request), request);
    Requests.assertEqualsInProcessRun(serialAvroJob.solve(request), request);
  }

  @ParameterizedTest
  @CsvSource({
    "roster.lp, model,",
    "features.wcnf, sat,",
    "wards.dat, qap,",
    "exams.csv, colouring,",
    "exams.csv, kcut, 3"
  })
  void kindWithValuesEqualsItsInProcessRunInBothEncodings(String file, String kind, Integer groups)
      throws Exception {
    String text = Files.readString(Path.of(System.getProperty("neurosa.root"), "examples", file));
    var reading = new ReadOptions(ProblemKind.named(kind), null, false, null, null, groups);
    var request =
        new Request(
            "kind-" + kind,
            new ProblemData(text, reading),
            Requests.limited(Mapping.ENSEMBLE).withTop(2));

    Requests.assertEqualsInProcessRun(job.solve(request), request);
    Requests.assertEqualsInProcessRun(serialAvroJob.solve(request), request);
  }

  @Test
  void resultPastTheLimitOfARecordComesInPartsThatEachHoldTheirOwnLabels() throws Exception {
    // The long names lie together, so equal stretches would not do.
    String edges =
        IntStream.range(0, 900)
            .mapToObj(v -> "hub,v" + v + "é".repeat(v < 300 ? 4000 : 1))
            .collect(Collectors.joining("\n"));
    var request =
        new Request(
            "long-labels", ProblemData.of(edges), Requests.limited(Mapping.ENSEMBLE).withTop(2));
    Requests.assertEqualsInProcessRun(serialAvroJob.solve(request), request);
    Result whole = job.solve(request);
    Requests.assertEqualsInProcessRun(whole, request);

    List<Result> parts =
        job.raw(Topic.RESULTS).stream()
            .map(record -> ResultCodec.decode(record.value()))
            .filter(part -> part.id().equals(request.id()))
            .toList();
    assertThat(parts)
        .hasSizeGreaterThan(2)
        .allSatisfy(
            part -> {
              assertThat(part.labels()).hasSize(part.assignment().length());
              assertThat(part.warnings()).last().asString().contains("only a part");
            });
    assertThat(parts).flatMap(Result::labels).isEqualTo(whole.labels());
    assertThat(job.raw(Topic.RESULTS))
        .map(record -> new String(record.key(), UTF_8))
        .doesNotHaveDuplicates();
  }

  @Test
  void infeasibleRunKeepsItsPinsAndItsSpikesReplayToItsValues() throws Exception {
    String text = Requests.model(40).text().replace("Bounds", "never: x0 + x1 >= 99\nBounds");
    Options options =
        Requests.limited(Mapping.ENSEMBLE)
            .withFixedValues(Map.of("x2", -1, "x3", 4))
            .withInitial(new Assignment("", List.of("x4"), List.of(3.0)));
    var request = new Request("values", ProblemData.of(text), options);

    Result result = serialAvroJob.solve(request);

    Requests.assertEqualsInProcessRun(result, request);
    assertThat(result.violations()).map(Violation::constraint).contains("never");
    assertThat(result.values().get(result.labels().indexOf("x2"))).isEqualTo(-1);
    serialAvroJob.first(
        serialAvroJob.client.spikes("values"), spikes -> spikes.grant().end() != null);
    int[] state = new int[40];
    for (Spikes spikes : TestJob.all(serialAvroJob.client.spikes("values"))) {
      if (spikes.grant().pe() == 0 && spikes.grant().round() <= result.foundAtRound()) {
        spikes.grant().applyTo(state);
      }
    }
    assertThat(Arrays.stream(state).asDoubleStream()).isEqualTo(result.values());
  }

  @Test
  void pinsWarmStartAndTopSolutionsReachTheRun() throws Exception {
    var path = new ProblemData("a,b\nb,c\nc,d\nd,é\n", ReadOptions.of(ProblemKind.MIS));
    Options options =
        Requests.limited(Mapping.ENSEMBLE)
            .withFixedValues(Map.of("b", 1))
            .withInitial(new Assignment("1", List.of("é"), List.of()))
            .withTop(2);
    var request = new Request("set", path, options);
    Result result = job.solve(request);
    assertThat(result.objective()).isEqualTo(2);
    Requests.assertEqualsInProcessRun(result, request);
  }

  @ParameterizedTest
  @EnumSource(Mapping.class)
  void replayingSpikesWithAPlainConsumerReproducesTheSnapshots(Mapping mapping) throws Exception {
    String id = "replay-" + mapping;
    job.solve(new Request(id, Requests.torus(60), Requests.limited(mapping)));
    job.first(job.client.snapshots(id), snapshot -> snapshot.stopReason() != null);

    var decoder = avrosOwnDecoder(RecordType.SPIKES);
    char[] state = "0".repeat(3600).toCharArray();
    var states = new TreeMap<Long, String>();
    for (var record : ofRun(job, Topic.SPIKES, id + "/")) {
      GenericRecord spikes = decoder.decode(record.value());
      if (!states.containsKey((Long) spikes.get("round"))) {
        ((List<?>) spikes.get("on")).forEach(neuron -> state[(Integer) neuron] = '1');
        ((List<?>) spikes.get("off")).forEach(neuron -> state[(Integer) neuron] = '0');
        states.put((Long) spikes.get("round"), new String(state));
      }
    }
    var rounds = new HashSet<Long>();
    for (var record : job.raw(Topic.SNAPSHOTS)) {
      JsonNode snapshot = new ObjectMapper().readTree(record.value());
      if (snapshot.get("id").asText().equals(id)) {
        long round = snapshot.get("foundAtRound").asLong();
        assertThat(states.get(round)).isEqualTo(snapshot.get("assignment").asText());
        rounds.add(round);
      }
    }
    assertThat(rounds).hasSizeGreaterThan(1);
  }

  @Test
  void plainJsonRequestGetsTheRecordThatTheCommandPrints() throws Exception {
    job.send(
        """
        {"id": "demo", "problem": "maxcut", "data": "3 3\\n1 2 1\\n2 3 1\\n1 3 1\\n", "timeLimitMillis": 100, "exact": false}
        """);
    Result result = job.result("demo");
    assertThat(result.objective()).isEqualTo(2);
    assertThat(result.stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    assertThat(result.seed()).isBetween(0L, 1L << 53);
    assertThat(job.raw(Topic.RESULTS))
        .filteredOn(record -> new String(record.key(), UTF_8).equals("demo"))
        .map(record -> new String(record.value(), UTF_8))
        .containsExactly(ResultJson.write(result));
  }

  @Test
  void avroSettingTurnsEveryOutputIntoSingleObjects() throws Exception {
    serialAvroJob.solve(Requests.small("binary"));
    serialAvroJob.rejection(serialAvroJob.send("garbage"));
    Map<Topic, RecordType> outputs =
        Map.of(
            Topic.RESULTS, RecordType.RESULT,
            Topic.SNAPSHOTS, RecordType.SNAPSHOT,
            Topic.REJECTED, RecordType.REJECTION);
    for (var output : outputs.entrySet()) {
      var decoder = avrosOwnDecoder(output.getValue());
      assertThat(
              ofRun(
                  serialAvroJob,
                  output.getKey(),
                  output.getKey() == Topic.REJECTED ? "" : "binary"))
          .isNotEmpty()
          .allSatisfy(
              record -> assertThat(decoder.decode(record.value()).get("version")).isEqualTo(1));
    }
  }

  @Test
  void cancelEndsAnEndlessRunWhoseLastSnapshotIsItsResult() throws Exception {
    Options options = Requests.ENDLESS.withTarget(1e6).withSeed(3);
    long offset = job.client.submit(new Request("endless", Requests.torus(30), options));
    RunSnapshot running = job.first(job.client.snapshots("endless"), s -> s.snapshot().round() > 2);
    assertThat(running.run())
        .isEqualTo(
            new RunInfo(
                ProblemKind.MAXCUT, Sense.MAX, Mapping.ENSEMBLE, 3, 1e6, null, null, null, offset));
    assertThat(job.metric("openRuns").orElseThrow().intValue()).isPositive();

    job.client.cancel("nobody");
    job.client.cancel("endless");
    Result result = job.result("endless");
    assertThat(result.stopReason()).isEqualTo(StopReason.CANCELLED);
    RunSnapshot last = job.first(job.client.snapshots("endless"), s -> s.stopReason() != null);
    assertThat(last.snapshot().assignment()).isEqualTo(result.assignment());
  }

  @Test
  void metricsCountWhatTheResultReports() throws Exception {
    job.solve(Requests.small("before-metrics"));
    job.awaitIdle();
    long rounds = job.metric("rounds").orElseThrow().longValue();
    long updates = job.metric("updates").orElseThrow().longValue();
    long spikes = job.metric("acceptedSpikes").orElseThrow().longValue();
    Result result =
        job.solve(new Request("metrics", Requests.torus(9), Requests.limited(Mapping.ENSEMBLE)));
    assertThat(job.metric("rounds")).hasValue(rounds + result.round() + 1);
    assertThat(job.metric("updates")).hasValue(updates + result.updates());
    assertThat(job.metric("objective")).hasValue(result.objective());
    assertThat(job.metric("acceptedSpikes").orElseThrow().longValue()).isGreaterThan(spikes);
  }

  @Test
  void manyRequestsAtOnceGetOneResultEachAndLeaveOnlyTheirIds(@TempDir Path directory)
      throws Exception {
    job.solve(Requests.small("before-many"));
    job.awaitIdle();
    long before = size(job.savepoint(directory));
    List<String> ids = IntStream.range(0, 200).mapToObj(i -> "many-" + i).toList();
    ids.forEach(id -> job.client.submit(Requests.small(id)));
    job.result(ids.get(ids.size() - 1));
    job.awaitIdle();
    // A savepoint waits for the answers' commit.
    long after = size(job.savepoint(directory));

    assertThat(TestJob.all(job.client.results()))
        .map(Result::id)
        .filteredOn(id -> id.startsWith("many-"))
        .containsExactlyInAnyOrderElementsOf(ids);
    long bytesOfAnIdAndItsHash = 100;
    // An ended run's reservation of memory stays until a quarter of the budget is reserved.
    long bytesOfAReservation = 3 * Long.BYTES;
    assertThat(after - before)
        .isLessThan(ids.size() * (bytesOfAnIdAndItsHash + bytesOfAReservation));
  }

  private static BinaryMessageDecoder<GenericRecord> avrosOwnDecoder(RecordType type) {
    return new BinaryMessageDecoder<>(GenericData.get(), type.schema());
  }

  private static List<ConsumerRecord<byte[], byte[]>> ofRun(TestJob job, Topic topic, String key)
      throws Exception {
    return job.raw(topic).stream()
        .filter(record -> key.isEmpty() || new String(record.key(), UTF_8).startsWith(key))
        .toList();
  }

  private static long size(Path savepoint) {
    return Arrays.stream(savepoint.toFile().listFiles()).mapToLong(File::length).sum();
  }
}
