package org.neurosa.connectors;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Creates and checks a pipeline's topics. {@code recordBytes} is the job's limit on the size of a
 * record, by default {@link Topic#DEFAULT_RECORD_BYTES}.
 */
public final class Topics {
  private static final int CREATE_MILLIS = 60_000;
  private static final int REPLICAS = 3;

  private Topics() {}

  private interface AdminCall<T> {
    T apply(Admin admin) throws ExecutionException, InterruptedException;
  }

  /** Creates the topics that are missing, and returns their names. */
  public static List<String> create(KafkaSettings kafka, int recordBytes) {
    return withAdmin(
        kafka,
        admin -> {
          Set<String> present = admin.listTopics().names().get();
          var missing = new LinkedHashMap<String, Map<String, String>>();
          for (Topic topic : Topic.values()) {
            if (!present.contains(kafka.topic(topic))) {
              missing.put(kafka.topic(topic), topic.config(recordBytes));
            }
          }
          List<String> names = List.copyOf(missing.keySet());
          if (!names.isEmpty()) {
            createAll(admin, missing, replicas(admin, names.get(0)));
            awaitVisible(admin, names);
          }
          return names;
        });
  }

  /** Returns none where the brokers' default is enough. Unless someone raised it, it is 1. */
  private static Optional<Short> replicas(Admin admin, String missing)
      throws ExecutionException, InterruptedException {
    int wanted = Math.min(REPLICAS, admin.describeCluster().nodes().get().size());
    if (wanted == 1) {
      return Optional.empty();
    }
    var trial = List.of(new NewTopic(missing, Optional.of(1), Optional.empty()));
    var result = admin.createTopics(trial, new CreateTopicsOptions().validateOnly(true));
    int standard = unless(ApiException.class, result.replicationFactor(missing)).orElse(1);
    return standard >= wanted ? Optional.empty() : Optional.of((short) wanted);
  }

  private static void createAll(
      Admin admin, Map<String, Map<String, String>> configs, Optional<Short> replicas)
      throws ExecutionException, InterruptedException {
    var topics = new ArrayList<NewTopic>();
    configs.forEach(
        (name, config) -> topics.add(new NewTopic(name, Optional.of(1), replicas).configs(config)));
    var options = new CreateTopicsOptions().timeoutMs(CREATE_MILLIS);
    var plainer = new LinkedHashMap<String, Map<String, String>>();
    for (var made : admin.createTopics(topics, options).values().entrySet()) {
      try {
        unless(TopicExistsException.class, made.getValue());
      } catch (ExecutionException e) {
        // Some managed Kafkas refuse segment settings. Retention works without them.
        var config = new HashMap<>(configs.getOrDefault(made.getKey(), Map.of()));
        if (!config.keySet().removeIf(key -> key.startsWith("segment.")) || !isRefusal(e)) {
          throw e;
        }
        plainer.put(made.getKey(), config);
      }
    }
    if (!plainer.isEmpty()) {
      createAll(admin, plainer, replicas);
    }
  }

  private static boolean isRefusal(ExecutionException e) {
    return e.getCause() instanceof PolicyViolationException
        || e.getCause() instanceof InvalidRequestException
        || e.getCause() instanceof InvalidConfigurationException;
  }

  /** Gives one setting to those of some topics that exist. */
  public static void set(KafkaSettings kafka, List<Topic> topics, String name, String value) {
    var change = List.of(new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET));
    var changes = new HashMap<ConfigResource, Collection<AlterConfigOp>>();
    topics.forEach(topic -> changes.put(resource(kafka.topic(topic)), change));
    withAdmin(
        kafka,
        admin -> {
          for (KafkaFuture<Void> done : admin.incrementalAlterConfigs(changes).values().values()) {
            unless(UnknownTopicOrPartitionException.class, done);
          }
          return changes;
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

  /** Returns the settings under which a topic forgets what must be kept, one sentence each. */
  public static List<String> retentionRisks(KafkaSettings kafka) {
    return withAdmin(
        kafka,
        admin -> {
          var configs = new EnumMap<Topic, Map<String, String>>(Topic.class);
          for (Topic topic : Topic.values()) {
            config(admin, kafka.topic(topic)).ifPresent(config -> configs.put(topic, config));
          }
          return new TopicRisks(kafka, configs).find();
        });
  }

  /** Returns a sentence for each topic that has one replica, where there are brokers for more. */
  public static List<String> replicationRisks(KafkaSettings kafka) {
    return withAdmin(
        kafka,
        admin -> {
          var risks = new ArrayList<String>();
          if (admin.describeCluster().nodes().get().size() > 1) {
            var names = new TreeSet<>(admin.listTopics().names().get());
            names.retainAll(Arrays.stream(Topic.values()).map(kafka::topic).toList());
            for (var topic : admin.describeTopics(names).allTopicNames().get().values()) {
              if (topic.partitions().stream().anyMatch(each -> each.replicas().size() == 1)) {
                risks.add(
                    topic.name()
                        + " has one replica, and is lost with its broker. Add replicas with"
                        + " kafka-reassign-partitions.sh.");
              }
            }
          }
          return risks;
        });
  }

  /** Returns nothing for a topic that is missing, or whose settings may not be read. */
  private static Optional<Map<String, String>> config(Admin admin, String name)
      throws ExecutionException, InterruptedException {
    var config = new HashMap<String, String>();
    try {
      for (Config described : admin.describeConfigs(List.of(resource(name))).all().get().values()) {
        described.entries().stream()
            .filter(entry -> entry.value() != null)
            .forEach(entry -> config.put(entry.name(), entry.value()));
      }
      return Optional.of(config);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof UnknownTopicOrPartitionException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static ConfigResource resource(String topic) {
    return new ConfigResource(ConfigResource.Type.TOPIC, topic);
  }

  private static Optional<String> checkRecordLimit(Admin admin, String name, int recordBytes)
      throws ExecutionException, InterruptedException {
    return config(admin, name)
        .map(entries -> entries.get("max.message.bytes"))
        .map(Integer::parseInt)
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
    properties.put("default.api.timeout.ms", properties.get("request.timeout.ms"));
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
