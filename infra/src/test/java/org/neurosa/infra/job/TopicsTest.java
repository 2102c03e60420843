package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.connectors.records.Request;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

@ExtendWith(TestJob.Shared.class)
class TopicsTest {
  private static final int DEFAULT = Topic.DEFAULT_RECORD_BYTES;

  private final JobSettings settings = TestJob.freshSettings().withCreateTopics(false);
  private final KafkaSettings kafka = settings.kafka();

  @Test
  void missingTopicsAreNamedAndThenCreatedOnce() {
    assertThatThrownBy(() -> NeuroSaJob.prepareTopics(settings))
        .isInstanceOf(PipelineException.class)
        .hasMessageContaining(kafka.topic(Topic.RESULTS) + " is missing");
    assertThatThrownBy(() -> PipelineClient.connect(kafka))
        .hasMessageContaining(kafka.topic(Topic.REQUESTS) + " does not exist");
    assertThat(Topics.create(kafka, DEFAULT)).hasSameSizeAs(Topic.values());
    assertThat(Topics.create(kafka, DEFAULT)).isEmpty();
    assertThat(Topics.check(kafka, DEFAULT)).isEmpty();
    assertThat(Topics.retentionRisks(kafka)).isEmpty();
  }

  @Test
  @Timeout(60)
  void topicsThatWouldForgetWhatMustBeKeptAreNamed() throws Exception {
    create(List.of(Topic.RESULTS, Topic.REJECTED), 1);
    Topics.create(kafka, DEFAULT);
    Topics.set(kafka, List.of(Topic.REQUESTS), "cleanup.policy", "compact,delete");
    List<String> risks;
    do {
      risks = Topics.retentionRisks(kafka);
    } while (risks.stream().noneMatch(risk -> risk.contains("requests is compacted")));
    assertThat(String.join("\n", risks))
        .hasLineCount(3)
        .contains("forgets results after 7 days", "forgets rejections after 7 days");
  }

  @Test
  void topicsThatWouldBreakTheJobAreRefused() throws Exception {
    create(List.of(Topic.REQUESTS), 2);
    Topics.create(kafka, DEFAULT);
    assertThat(String.join("\n", Topics.check(kafka, 2 * DEFAULT)))
        .contains("requests must have one partition", "results takes records of 1048588 bytes");
  }

  @Test
  void jobWorksOnAnAdministratorsTopicsWithSeveralPartitionsAndNoHeartbeats() throws Exception {
    create(List.of(Topic.REQUESTS), 1);
    create(
        Arrays.asList(
            Topic.SPIKES,
            Topic.SNAPSHOTS,
            Topic.RESULTS,
            Topic.REJECTED,
            Topic.REVISIONS,
            Topic.ASSIGNMENTS),
        3);
    try (var job = new TestJob(settings, 2)) {
      Request request = Requests.small("theirs");
      Requests.assertEqualsInProcessRun(job.solve(request), request);
      assertThat(job.client.hasHeartbeats()).isFalse();
    }
  }

  private void create(List<Topic> topics, int partitions) throws Exception {
    List<String> names = topics.stream().map(kafka::topic).toList();
    try (var admin = Admin.create(kafka.properties())) {
      admin
          .createTopics(
              names.stream()
                  .map(n -> new NewTopic(n, Optional.of(partitions), Optional.empty()))
                  .toList())
          .all()
          .get();
      while (!admin.listTopics().names().get().containsAll(names)) {
        Thread.sleep(10);
      }
    }
  }
}
