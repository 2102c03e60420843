package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.Mapping;
import org.neurosa.StopReason;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Part;
import org.neurosa.connectors.records.ProblemData;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Rejection.Code;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;
import org.neurosa.schemas.RecordEncoding;

/** Bad and large requests, while a run that was there first goes on. */
@ExtendWith(TestJob.Shared.class)
class RejectingTest {
  private static TestJob job;
  private static KafkaSettings kafka;

  @BeforeAll
  static void startAnEndlessRun() throws Exception {
    JobSettings settings = TestJob.freshSettings().withPartsTimeout(Duration.ofSeconds(4));
    kafka = settings.kafka();
    job = new TestJob(settings, 2);
    job.client.submit(new Request("bystander", Requests.torus(8), Requests.ENDLESS.withPes(1)));
  }

  @AfterAll
  static void endlessRunIsStillGoing() throws Exception {
    try (TestJob closing = job) {
      assertThat(TestJob.all(closing.client.results("bystander"))).isEmpty();
      closing.client.cancel("bystander");
      assertThat(closing.result("bystander").stopReason()).isEqualTo(StopReason.CANCELLED);
    }
  }

  @Test
  void garbageUnknownFieldOversizedProblemAndReusedIdAreRejectedWithACause() throws Exception {
    assertRejected("\0\1garbage", Code.MALFORMED, "not a JSON object");
    assertRejected(
        "{\"id\":\"a\",\"data\":\"2 1\\n1 2 1\",\"speed\":9}", Code.UNKNOWN_FIELD, "'speed'");
    assertRejected(
        "{\"id\":\"b\",\"data\":\"2000000000 1\\n1 2 1\"}", Code.TOO_LARGE, "2,000,000,000");
    assertRejected(Requests.small("bystander").toJson(), Code.ID_REUSED, "'bystander'");
  }

  @Test
  void rejectionKeepsTheKeyOfARecordWithoutAValue() throws Exception {
    byte[] key = "mine".getBytes(UTF_8);
    long offset = job.send(new ProducerRecord<>(kafka.topic(Topic.REQUESTS), key, null));
    assertThat(job.rejection(offset).message()).contains("empty");
    assertThat(job.raw(Topic.REJECTED))
        .anySatisfy(record -> assertThat(record.key()).isEqualTo(key));
  }

  @Test
  void strayRecordsAmongTheSpikesAreSkipped() throws Exception {
    job.send(new ProducerRecord<>(kafka.topic(Topic.SPIKES), "{}".getBytes(UTF_8)));
    job.send(new ProducerRecord<>(kafka.topic(Topic.SPIKES), null));
    Request request = Requests.small("after-strays");
    Requests.assertEqualsInProcessRun(job.solve(request), request);
  }

  @Test
  void requestLargerThanARecordIsSolvedAndCanBeFetchedAgain() throws Exception {
    Request request = large("large");
    long offset = job.client.submit(request);
    Requests.assertEqualsInProcessRun(job.result("large"), request);
    assertThat(job.client.request(offset).map(Request::hash)).hasValue(request.hash());
    assertThat(job.client.request(offset - 1)).isEmpty();
  }

  @Test
  void requestWithAMissingPartIsRejectedAfterTheTimeoutAndMayBeSentAgain() throws Exception {
    Request request = large("partial");
    List<ProducerRecord<byte[], byte[]>> parts =
        Part.split(kafka.topic(Topic.REQUESTS), "partial", request.encode(RecordEncoding.JSON));
    Rejection rejection = job.rejection(job.send(parts.get(0)));
    assertThat(rejection.code()).isEqualTo(Code.INCOMPLETE);
    assertThat(rejection.id()).isEqualTo("partial");
    assertThat(job.solve(request).stopReason()).isEqualTo(StopReason.WORK_LIMIT);
  }

  private static Request large(String id) {
    String text = "# a long comment\n".repeat(130_000) + Requests.torus(6).text();
    return new Request(id, ProblemData.of(text), Requests.limited(Mapping.ENSEMBLE));
  }

  private static void assertRejected(String request, Code code, String cause) throws Exception {
    Rejection rejection = job.rejection(job.send(request));
    assertThat(rejection.code()).isEqualTo(code);
    assertThat(rejection.message()).contains(cause);
    assertThat(request).startsWith(rejection.firstBytes());
  }
}
