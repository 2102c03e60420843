package org.neurosa.connectors;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Creates and checks a pipeline's topics. {@code recordBytes} is the job's limit on the size of a
 * record, by default {@link Topic#DEFAULT_RECORD_BYTES}.
 */
public final class Topics {
  private static final int CREATE_MILLIS = 60_000;

  private Topics() {}

  private interface AdminCall<T> {
    T apply(Admin admin) throws ExecutionException, InterruptedException;
  }

  /**
   * Creates the topics that are missing, with the broker's replication, and returns their names.
   */
  public static List<String> create(KafkaSettings kafka, int recordBytes) {
    return withAdmin(
        kafka,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          List<NewTopic> missing =
              Arrays.stream(Topic.values())
                  .filter(topic -> !present.contains(kafka.topic(topic)))
                  .map(
                      topic ->
                          new NewTopic(kafka.topic(topic), Optional.of(1), Optional.empty())
                              .configs(topic.config(recordBytes)))
                  .toList();
          var options = new CreateTopicsOptions().timeoutMs(CREATE_MILLIS);
          for (KafkaFuture<Void> made : admin.createTopics(missing, options).values().values()) {
            unless(TopicExistsException.class, made);
          }
          awaitVisible(admin, missing.stream().map(NewTopic::name).toList());
          return missing.stream().map(NewTopic::name).toList();
        });
  }

  /** The controller confirms a topic before the brokers have heard of it. */
  private static void awaitVisible(Admin admin, List<String> names)
      throws ExecutionException, InterruptedException {
    long deadline = System.nanoTime() + Duration.ofMillis(CREATE_MILLIS).toNanos();
    while (System.nanoTime() < deadline
        && unless(
                UnknownTopicOrPartitionException.class, admin.describeTopics(names).allTopicNames())
            .isEmpty()) {
      Thread.sleep(10);
    }
  }

  /** Returns what would keep the job from working, one sentence each; none if all is well. */
  public static List<String> check(KafkaSettings kafka, int recordBytes) {
    return withAdmin(
        kafka,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          var faults = new ArrayList<String>();
          for (Topic topic : Topic.values()) {
            String name = kafka.topic(topic);
            if (!present.contains(name)) {
              if (topic != Topic.HEARTBEATS) {
                faults.add("the topic " + name + " is missing. Create it with `neurosa topics`.");
              }
            } else if (topic == Topic.REQUESTS) {
              var description = admin.describeTopics(List.of(name)).allTopicNames().get();
              if (description.values().iterator().next().partitions().size() != 1) {
                faults.add(
                    name + " must have one partition, as its order decides. Create it anew.");
              }
            } else if (topic.holdsStates()) {
              checkRecordLimit(admin, name, recordBytes).ifPresent(faults::add);
            }
          }
          return faults;
        });
  }

  private static Optional<String> checkRecordLimit(Admin admin, String name, int recordBytes)
      throws ExecutionException, InterruptedException {
    var resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
    KafkaFuture<Config> config =
        admin.describeConfigs(List.of(resource)).values().values().iterator().next();
    return unless(AuthorizationException.class, config)
        .map(entries -> entries.get("max.message.bytes"))
        .map(entry -> Integer.parseInt(entry.value()))
        .filter(limit -> limit < recordBytes)
        .map(
            limit ->
                ("%s takes records of %d bytes, but the job may write %d. Raise the topic's"
                        + " max.message.bytes, or lower the job's --record-bytes.")
                    .formatted(name, limit, recordBytes));
  }

  private static <T> Optional<T> unless(Class<? extends Exception> harmless, KafkaFuture<T> future)
      throws ExecutionException, InterruptedException {
    try {
      return Optional.ofNullable(future.get());
    } catch (ExecutionException e) {
      if (harmless.isInstance(e.getCause())) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static <T> T withAdmin(KafkaSettings kafka, AdminCall<T> call) {
    Properties properties = kafka.properties();
    properties.putIfAbsent("request.timeout.ms", Long.toString(Clients.PATIENCE.toMillis()));
    properties.putIfAbsent("default.api.timeout.ms", properties.get("request.timeout.ms"));
    return Clients.call(
        kafka,
        () -> {
          Admin admin = Admin.create(properties);
          try {
            return call.apply(admin);
          } finally {
            admin.close(Duration.ZERO);
          }
        });
  }
}
