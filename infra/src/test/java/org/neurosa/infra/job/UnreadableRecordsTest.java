package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.Result;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Topic;
import org.neurosa.jobs.NeuroSaJob;

@ExtendWith(TestJob.Shared.class)
class UnreadableRecordsTest {
  private static final Path RESULT =
      Path.of("../connectors/src/test/resources/released/0.1.0/result-real.avro");

  @Test
  void aNewerReleasesResultFailsItsReaderAndIsReportedToOthers() throws Exception {
    var settings = TestJob.freshSettings();
    NeuroSaJob.prepareTopics(settings);
    byte[] newer = Files.readAllBytes(RESULT);
    newer[2]++;
    String topic = settings.kafka().topic(Topic.RESULTS);
    try (var producer =
        new KafkaProducer<>(
            settings.kafka().properties(), new StringSerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(topic, "newer", newer)).get();
      producer.send(new ProducerRecord<>(topic, "real", "stray".getBytes(UTF_8))).get();
      producer.send(new ProducerRecord<>(topic, "real", Files.readAllBytes(RESULT))).get();
    }
    PrintStream err = System.err;
    var log = new ByteArrayOutputStream();
    System.setErr(new PrintStream(log, true, UTF_8));
    try (var client = PipelineClient.connect(settings.kafka())) {
      assertThatThrownBy(() -> TestJob.all(client.results("newer")))
          .isInstanceOf(PipelineException.class)
          .hasMessageContainingAll("offset 0 of " + topic, "upgrade");
      assertThat(TestJob.all(client.results("real"))).hasSize(1);
      assertThat(TestJob.all(client.results())).map(Result::id).containsExactly("real");
    } finally {
      System.setErr(err);
    }
    assertThat(log.toString(UTF_8)).contains("offset 0 of " + topic, "offset 1 of " + topic);
  }
}
