package org.neurosa.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.schemas.RecordEncoding;

class JobArgumentsTest {
  @Test
  void everyOptionReachesTheSettings() {
    String line =
        "--bootstrap-server kafka:9093 --topic-prefix=lab --no-create-topics --pes 8 --run-bytes 3gb"
            + " --record-bytes 8mb --encoding avro --group-id g --transactional-id-prefix t"
            + " --checkpoint-interval 30s --parts-timeout 2min";
    assertThat(JobArguments.parse(line.split(" ")))
        .usingRecursiveComparison()
        .isEqualTo(
            JobSettings.of(KafkaSettings.of("kafka:9093").withTopicPrefix("lab"))
                .withCreateTopics(false)
                .withDefaultPes(8)
                .withRunBytes(3L << 30)
                .withRecordBytes(8 << 20)
                .withEncoding(RecordEncoding.AVRO)
                .withGroupId("g")
                .withTransactionalIdPrefix("t")
                .withCheckpointInterval(Duration.ofSeconds(30))
                .withPartsTimeout(Duration.ofMinutes(2)));
  }

  @Test
  void pipelinesWithDifferentPrefixesDoNotFenceEachOther() {
    assertThat(JobArguments.parse("--topic-prefix", "lab").transactionalIdPrefix())
        .isNotEqualTo(JobArguments.parse().transactionalIdPrefix());
  }

  @Test
  void jobRefusesToKeepItsCheckpointsInMemory() {
    assertThatThrownBy(() -> NeuroSaJob.main(new String[] {"--bootstrap-server", "unused:1"}))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("Set execution.checkpointing.dir");
    var config = new Configuration().set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:/state");
    NeuroSaJob.requireCheckpointDirectory(config);
    config.set(CheckpointingOptions.CHECKPOINT_STORAGE, "jobmanager");
    assertThatThrownBy(() -> NeuroSaJob.requireCheckpointDirectory(config))
        .isInstanceOf(InvalidInputException.class);
  }

  @ParameterizedTest
  @CsvSource({
    "--pez 2, unknown option --pez",
    "--pes, --pes is unknown or needs a value",
    "--pes many, --pes cannot be 'many'",
    "--pes 0, pes must be 1 to",
    "--record-bytes 9gb, --record-bytes cannot be '9gb'",
    "--encoding xml, 'json, avro'",
    "--bootstrap-server kafka, HOST:PORT"
  })
  void badOptionIsNamed(String line, String message) {
    assertThatThrownBy(() -> JobArguments.parse(line.split(" ")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(message);
  }
}
