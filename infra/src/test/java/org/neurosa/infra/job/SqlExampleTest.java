package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.neurosa.Change;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.records.ChangeRequest;
import org.neurosa.jobs.JobSettings;

/** Runs examples/camps.sql as it stands, but for the broker's address and the topics' prefix. */
@ExtendWith(TestJob.Shared.class)
class SqlExampleTest {
  @Test
  void sqlTurnsRatingsIntoChangesAndJoinsTheAssignments() throws Exception {
    JobSettings settings = TestJob.freshSettings();
    KafkaSettings kafka = settings.kafka();
    var queries = new ArrayList<JobClient>();
    try (var job = new TestJob(settings, 1);
        var admin = Admin.create(kafka.properties());
        var camps =
            new KafkaConsumer<>(
                kafka.properties(), new StringDeserializer(), new StringDeserializer())) {
      admin
          .createTopics(
              Stream.of("ratings", "accounts", "camps")
                  .map(name -> new NewTopic(name, 1, (short) 1))
                  .toList())
          .all()
          .get();
      job.send("{\"id\": \"trust\", \"standing\": true, \"problem\": \"maxcut\"}");
      for (String name : List.of("Ann", "Bob", "Cy")) {
        send(job, "accounts", "{'account': '%s', 'name': '%s'}".formatted(name.charAt(0), name));
      }
      send(job, "ratings", "{'rater': 'A', 'rated': 'B', 'rating': 5}");
      send(job, "ratings", "{'rater': 'B', 'rated': 'C', 'rating': -3}");

      var sql =
          StreamTableEnvironment.create(
              StreamExecutionEnvironment.getExecutionEnvironment().setParallelism(1));
      String script =
          Files.readString(Path.of("..", "examples", "camps.sql"))
              .replaceAll("(?m)^--.*$", "")
              .replace("localhost:9092", kafka.bootstrapServer())
              .replace("'neurosa.", "'" + kafka.topicPrefix() + ".");
      for (String statement : script.strip().split(";\\s*", 0)) {
        sql.executeSql(statement).getJobClient().ifPresent(queries::add);
      }

      var partition = List.of(new TopicPartition("camps", 0));
      camps.assign(partition);
      camps.seekToBeginning(partition);
      var table = new HashMap<String, String>();
      awaitCamps(job, camps, table, "Ann Bob", "Cy");
      send(job, "ratings", "{'rater': 'B', 'rated': 'A', 'rating': -9}");
      awaitCamps(job, camps, table, "Ann Cy", "Bob");
      // A rerun, whose changes the run does not know by any id, ends at the same weights.
      for (String statement : script.strip().split(";\\s*", 0)) {
        if (statement.startsWith("INSERT INTO changes")) {
          sql.executeSql(statement).getJobClient().ifPresent(queries::add);
        }
      }
      assertThat(
              job.first(
                      job.client.revisions("trust"),
                      answer -> answer.revision() == 6 && answer.resting())
                  .objective())
          .isEqualTo(4 + 3);

      job.client.submit(new ChangeRequest("trust", Change.builder().remove("C").build()));
      awaitCamps(job, camps, table, "Ann", "Bob");
    } finally {
      for (JobClient query : queries) {
        query.cancel().get();
      }
    }
  }

  private static void send(TestJob job, String topic, String json) throws Exception {
    job.send(new ProducerRecord<>(topic, json.replace('\'', '"').getBytes(UTF_8)));
  }

  private static void awaitCamps(
      TestJob job,
      KafkaConsumer<String, String> camps,
      Map<String, String> table,
      String... expected)
      throws Exception {
    job.await(
        () -> {
          camps
              .poll(Duration.ofMillis(50))
              .forEach(
                  row ->
                      table.compute(
                          row.key(),
                          (name, old) ->
                              row.value() == null ? null : row.value().replaceAll("\\D", "")));
          var members =
              table.keySet().stream()
                  .sorted()
                  .collect(Collectors.groupingBy(table::get, Collectors.joining(" ")));
          return Optional.of(Set.copyOf(members.values())).filter(Set.of(expected)::equals);
        });
  }
}
