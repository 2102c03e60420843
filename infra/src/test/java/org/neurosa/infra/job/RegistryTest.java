package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.Change;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.connectors.records.Command;
import org.neurosa.connectors.records.Echo;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;
import org.neurosa.schemas.RecordType;
import org.neurosa.schemas.RegistryFrame;

@ExtendWith(TestJob.Shared.class)
class RegistryTest {
  private static StandInRegistry registry;
  private static KafkaSettings plain;
  private static KafkaSettings kafka;
  private static TestJob job;

  @BeforeAll
  static void start(@TempDir Path directory) throws Exception {
    registry = new StandInRegistry(directory);
    plain = TestJob.freshSettings().kafka();
    kafka = registry.addTo(plain);
    job = new TestJob(JobSettings.of(kafka).withEncoding(RecordEncoding.REGISTRY), 1);
  }

  @AfterAll
  static void stop() throws Exception {
    job.close();
    registry.close();
  }

  @Test
  void everyTopicHoldsConfluentsFormatUnderItsOwnSubject() throws Exception {
    Request request = Requests.small("framed");
    Requests.assertEqualsInProcessRun(job.solve(request), request);
    job.rejection(job.client.submit(new Request("bad", ProblemData.of(""), request.options())));
    assertThat(job.client.isJobRunning(Duration.ofMinutes(1))).isTrue();
    job.client.submit(
        new Request("stands", ProblemData.of("a b 2\nb c 3"), request.options(), true));
    job.first(job.client.revisions(), revision -> true);
    job.client.submit(new ChangeRequest("stands", Change.builder().remove("a").build()));
    job.first(job.client.revisions(), revision -> revision.revision() == 1);
    assertThat(job.client.current("stands").orElseThrow().labels()).containsExactly("b", "c");
    assertThat(job.raw(Topic.ASSIGNMENTS)).allMatch(row -> RegistryFrame.isFramed(row.key()));
    for (Topic topic : Topic.values()) {
      assertThat(registry.subjects()).contains(kafka.topic(topic) + "-value");
      assertThat(job.raw(topic))
          .as(topic.toString())
          .isNotEmpty()
          .allMatch(record -> record.value() == null || RegistryFrame.isFramed(record.value()));
    }
  }

  @Test
  void requestOfAnotherSchemaWaitsOutAnOutageAndItsHeadersComeBack() throws Exception {
    Schema other =
        SchemaBuilder.record("Other")
            .fields()
            .requiredString("data")
            .requiredInt("sweeps")
            .requiredString("action")
            .optionalString("mapping")
            .requiredString("ofALaterRelease")
            .requiredString("id")
            .endRecord();
    var request =
        new GenericRecordBuilder(other)
            .set("id", "other")
            .set("data", "a b 2\nb c 3")
            .set("sweeps", 10)
            .set("action", "SOLVE")
            .set("ofALaterRelease", "x")
            .build();
    var record =
        requestRecord(
            new RegistryFrame(registry.register("elsewhere", other), other).write(request));
    var trace = new RecordHeader("trace", new byte[] {0, -1, -128});
    record.headers().add(trace);
    registry.down = true;
    job.send(record);
    job.await(() -> Optional.of(registry.refusals.get()).filter(refused -> refused > 2));
    registry.down = false;
    assertThat(job.result("other").objective()).isEqualTo(5);
    assertThat(job.raw(Topic.RESULTS))
        .anySatisfy(result -> assertThat(result.headers()).contains(trace));
  }

  @Test
  void recordWhoseSchemaIsForbiddenIsRejectedInTheRegistrysWordsAndHoldsUpNothing()
      throws Exception {
    registry.hidesUnknownIds = true;
    try {
      long offset = job.send(requestRecord(new byte[] {0, 0, 0, 3, -26, 1}));
      job.solve(Requests.small("behind"));
      assertThat(job.rejection(offset).message())
          .contains("schema 998", "403: Forbidden (missing required ACLs)");
    } finally {
      registry.hidesUnknownIds = false;
    }
  }

  @Test
  void jobThatStartsDuringAnOutageAnswersAllTheSame() throws Exception {
    KafkaSettings own = registry.addTo(TestJob.freshSettings().kafka());
    JobSettings settings = JobSettings.of(own).withEncoding(RecordEncoding.REGISTRY);
    try (var cold = new TestJob(settings, 1, () -> registry.down = true)) {
      Request request = Requests.small("cold");
      Requests.assertEqualsInProcessRun(cold.solve(request), request);
    } finally {
      registry.down = false;
    }
  }

  /** Flink SQL names its record so, and makes each column a nullable field of a plain type. */
  @Test
  void schemaAsFlinkSqlMakesItSharesTheSubjectOfRequestsBeforeOrAfterOurs() throws Exception {
    Schema generated =
        SchemaBuilder.record("record")
            .namespace("org.apache.flink.avro.generated")
            .fields()
            .optionalString("id")
            .optionalString("action")
            .optionalString("data")
            .optionalLong("sweeps")
            .endRecord();
    int id = registry.register(kafka.topic(Topic.REQUESTS) + "-value", generated);
    var request =
        new GenericRecordBuilder(generated)
            .set("id", "sql")
            .set("data", "a b 2\nb c 3")
            .set("sweeps", 10L)
            .build();
    job.send(requestRecord(new RegistryFrame(id, generated).write(request)));
    assertThat(job.result("sql").objective()).isEqualTo(5);

    KafkaSettings later = kafka.withTopicPrefix("sql-first");
    String subject = later.topic(Topic.REQUESTS) + "-value";
    registry.register(subject, generated);
    assertThat(registry.takes(subject, RecordType.REQUEST.schema())).isFalse();
    later.wire().register();
  }

  @Test
  void schemaThatTheRegistryFindsIncompatibleIsReportedInItsWords() {
    KafkaSettings taken = kafka.withTopicPrefix("taken");
    registry.register(taken.topic(Topic.RESULTS) + "-value", RecordType.HEARTBEAT.schema());
    assertThatThrownBy(taken.awaitingRegistry().wire()::register)
        .hasMessageContaining("409: Schema being registered");
  }

  @Test
  void recordOfAnUnknownSchemaIsRejectedWithItsHeaders() throws Exception {
    var record = requestRecord(new byte[] {0, 0, 0, 3, -25, 1});
    var trace = new RecordHeader("trace", null);
    record.headers().add(trace).add("huge", new byte[Echo.BYTES]);
    assertThat(job.rejection(job.send(record)).message()).contains("schema 999");
    assertThat(job.raw(Topic.REJECTED))
        .anySatisfy(
            rejection ->
                assertThat(rejection.headers())
                    .contains(trace)
                    .noneMatch(h -> h.key().equals("huge")));
  }

  @Test
  void withoutTheOptionARecordIsRejectedWithItsName() {
    byte[] framed =
        kafka.wire().write(Topic.REQUESTS, Requests.small("a").encode(RecordEncoding.JSON));
    assertThatThrownBy(() -> Command.decode(plain.wire().read(Topic.REQUESTS, framed)))
        .hasMessageContaining("--encoding registry");
  }

  @Test
  void wrongLoginIsNamedAndNotShown() {
    KafkaSettings wrong = kafka.withProperties(Map.of("basic.auth.user.info", "reader:guess"));
    assertThatThrownBy(wrong.wire()::register)
        .hasMessageContaining("basic.auth.user.info")
        .hasMessageNotContaining("guess");
  }

  @Test
  void confluentsPythonClientSendsARequestAndReadsItsResult() throws Exception {
    String python = System.getenv().getOrDefault("NEUROSA_PYTHON", "python3");
    assumeTrue(
        System.getenv("CI") != null || hasClient(python), "NEUROSA_PYTHON has no confluent_kafka");
    var client =
        new ProcessBuilder(
            python,
            "src/test/python/registry_client.py",
            kafka.bootstrapServer(),
            kafka.topicPrefix(),
            registry.url(),
            registry.certificate.toString(),
            StandInRegistry.LOGIN,
            "../schemas/src/main/resources/org/neurosa/schemas/released/0.1.0/request.avsc");
    // These would take the place of the certificate that the client is given.
    client.environment().keySet().removeAll(List.of("REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"));
    Process process = client.redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .contains("objective 5.0, traced True");
  }

  private static boolean hasClient(String python) throws InterruptedException {
    try {
      return new ProcessBuilder(python, "-c", "import confluent_kafka.schema_registry.avro")
              .start()
              .waitFor()
          == 0;
    } catch (IOException noPython) {
      return false;
    }
  }

  private static ProducerRecord<byte[], byte[]> requestRecord(byte[] value) {
    return new ProducerRecord<>(kafka.topic(Topic.REQUESTS), value);
  }
}
