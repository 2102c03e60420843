package org.neurosa.infra.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.neurosa.connectors.AnswerWriter;
import org.neurosa.connectors.Answered;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.Topics;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.infra.Ports;

/** Two brokers that refuse settings of segments, and soon forget an idle transactional id. */
@Timeout(120)
class ManagedKafkaTest {
  @TempDir static Path directory;
  private static EmbeddedKafka first;
  private static EmbeddedKafka second;
  private static KafkaSettings kafka;
  private static Admin admin;

  /** The broker loads it by name. */
  public static final class NoSegmentSettings implements CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (!topic.topic().startsWith("__")
          && topic.configs().keySet().stream().anyMatch(key -> key.startsWith("segment."))) {
        throw new PolicyViolationException("this setting cannot be changed");
      }
    }

    @Override
    public void configure(Map<String, ?> configs) {}

    @Override
    public void close() {}
  }

  @BeforeAll
  static void start() throws Exception {
    String controller = Ports.LOOPBACK + ":" + Ports.free();
    var settings =
        new HashMap<>(
            Map.of(
                "controller.quorum.voters",
                "1@" + controller,
                "create.topic.policy.class.name",
                NoSegmentSettings.class.getName(),
                "transactional.id.expiration.ms",
                "6000",
                "transaction.remove.expired.transaction.cleanup.interval.ms",
                "100"));
    int port = Ports.free();
    settings.put("listeners", listener(port) + ",CONTROLLER://" + controller);
    first = EmbeddedKafka.start(directory.resolve("1"), port, settings);
    kafka = KafkaSettings.of(first.bootstrapServers());
    admin = Admin.create(kafka.properties());

    Path logs = Files.createDirectory(directory.resolve("2"));
    Files.writeString(
        logs.resolve("meta.properties"),
        "version=1\nnode.id=2\ncluster.id=%s\ndirectory.id=%s\n"
            .formatted(admin.describeCluster().clusterId().get(), Uuid.randomUuid()));
    port = Ports.free();
    settings.putAll(Map.of("process.roles", "broker", "node.id", "2", "listeners", listener(port)));
    second = EmbeddedKafka.start(logs, port, settings);
    while (admin.describeCluster().nodes().get().size() < 2) {
      Thread.sleep(10);
    }
    Topics.create(kafka, Topic.DEFAULT_RECORD_BYTES);
    // A client may ask either broker, and one hears of a topic before the other.
    for (int broker = 1; broker <= 2; broker++) {
      while (admin
              .describeLogDirs(List.of(broker))
              .allDescriptions()
              .get()
              .get(broker)
              .values()
              .stream()
              .mapToInt(logDir -> logDir.replicaInfos().size())
              .sum()
          < Topic.values().length) {
        Thread.sleep(10);
      }
    }
  }

  private static String listener(int port) {
    return "CLIENT://" + Ports.LOOPBACK + ":" + port;
  }

  @AfterAll
  static void stop() {
    admin.close();
    second.close();
    first.close();
  }

  @Test
  void topicsAreReplicatedAndKeepTheirRetention() throws Exception {
    List<String> names = Arrays.stream(Topic.values()).map(kafka::topic).toList();
    assertThat(admin.describeTopics(names).allTopicNames().get().values())
        .allSatisfy(topic -> assertThat(topic.partitions().get(0).replicas()).hasSize(2));
    var rejected = new ConfigResource(ConfigResource.Type.TOPIC, kafka.topic(Topic.REJECTED));
    var config = admin.describeConfigs(List.of(rejected)).all().get().get(rejected);
    assertThat(config.get("retention.ms").value()).isEqualTo("5184000000");
    assertThat(Topics.replicationRisks(kafka)).isEmpty();
  }

  @Test
  void aTopicWithOneReplicaIsNamed() throws Exception {
    var topic = new NewTopic("lone.results", Optional.of(1), Optional.empty());
    admin.createTopics(List.of(topic)).all().get();
    List<String> risks;
    do {
      risks = Topics.replicationRisks(kafka.withTopicPrefix("lone"));
    } while (risks.isEmpty());
    assertThat(risks).singleElement().asString().startsWith("lone.results has one replica");
  }

  @Test
  void answersAreWrittenAfterTheTransactionalIdHasExpired() throws Exception {
    try (var writer =
            new AnswerWriter(
                kafka, "idle", Topic.DEFAULT_RECORD_BYTES, new Answered(), failure -> {});
        var client = PipelineClient.connect(kafka)) {
      writer.write(RestartingTest.rejection(0));
      writer.flush();
      assertThatThrownBy(
              () -> {
                while (admin.describeTransactions(List.of("idle")).all().get().size() == 1) {
                  Thread.sleep(50);
                }
              })
          .hasCauseInstanceOf(TransactionalIdNotFoundException.class);
      writer.write(RestartingTest.rejection(1));
      writer.write(RestartingTest.rejection(2));
      writer.flush();
      TestJob.first(client.rejections(), () -> {}, last -> last.value().offset() == 2);
      assertThat(TestJob.all(client.rejections()))
          .map(Rejection::offset)
          .containsExactly(0L, 1L, 2L);
    }
  }
}
