package org.neurosa.infra.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobgraph.SavepointRestoreSettings;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.runtime.testutils.MiniClusterResourceConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.test.util.MiniClusterWithClientResource;
import org.apache.flink.util.FileUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.neurosa.Result;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Received;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.TopicReader;
import org.neurosa.connectors.records.Rejection;
import org.neurosa.connectors.records.Request;
import org.neurosa.infra.EmbeddedKafka;
import org.neurosa.jobs.JobSettings;
import org.neurosa.jobs.NeuroSaJob;

/** The real job, on topics of its own. It never restarts, so a crash fails the test. */
final class TestJob implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final AtomicInteger PREFIXES = new AtomicInteger();
  private static Servers servers;

  final PipelineClient client;
  private final KafkaSettings kafka;
  private final JobGraph graph;

  /** Starts one broker and one Flink cluster for all the test classes that name it. */
  static final class Shared implements BeforeAllCallback {
    @Override
    public void beforeAll(ExtensionContext context) throws Exception {
      start(context);
    }

    private static synchronized void start(ExtensionContext context) throws Exception {
      if (servers == null) {
        servers = new Servers();
        context
            .getStore(
                ExtensionContext.StoreScope.LAUNCHER_SESSION, ExtensionContext.Namespace.GLOBAL)
            .put(Servers.class, servers);
      }
    }
  }

  private static final class Servers implements AutoCloseable {
    final Path directory = Files.createTempDirectory("neurosa-job-test");
    final EmbeddedKafka broker =
        EmbeddedKafka.start(directory, 0, Map.of("message.max.bytes", "1048588"));
    final InMemoryReporter metrics = InMemoryReporter.create();
    final MiniClusterWithClientResource flink =
        new MiniClusterWithClientResource(
            new MiniClusterResourceConfiguration.Builder()
                .setConfiguration(metrics.addToConfiguration(new Configuration()))
                .setNumberSlotsPerTaskManager(16)
                .build());

    Servers() throws Exception {
      flink.before();
    }

    @Override
    public void close() throws Exception {
      flink.after();
      broker.close();
      FileUtils.deleteDirectory(directory.toFile());
    }
  }

  /** Returns settings for topics that no other test uses, on a broker with default size limits. */
  static JobSettings freshSettings() {
    // A job closes only once its fetches have returned.
    var kafka =
        KafkaSettings.of(servers.broker.bootstrapServers())
            .withProperties(Map.of("fetch.max.wait.ms", "50"));
    return JobSettings.of(kafka.withTopicPrefix("job" + PREFIXES.incrementAndGet()));
  }

  /** Deletes a pipeline's topics, and returns once they can be made again. */
  static void deleteTopics(JobSettings settings) throws Exception {
    List<String> names = Arrays.stream(Topic.values()).map(settings.kafka()::topic).toList();
    try (var admin = Admin.create(settings.kafka().properties())) {
      admin.deleteTopics(names).all().get();
      while (admin.listTopics().names().get().stream().anyMatch(names::contains)) {
        Thread.sleep(10);
      }
    }
  }

  TestJob(JobSettings settings, int parallelism) throws Exception {
    this(settings, parallelism, SavepointRestoreSettings.none());
  }

  TestJob(JobSettings settings, int parallelism, SavepointRestoreSettings from) throws Exception {
    this(
        settings,
        parallelism,
        from,
        new Configuration().set(RestartStrategyOptions.RESTART_STRATEGY, "none"));
  }

  TestJob(
      JobSettings settings, int parallelism, SavepointRestoreSettings from, Configuration config)
      throws Exception {
    this(settings, parallelism, from, config, () -> {});
  }

  /** Runs {@code beforeStart} once the topics are prepared. */
  TestJob(JobSettings settings, int parallelism, Runnable beforeStart) throws Exception {
    this(
        settings,
        parallelism,
        SavepointRestoreSettings.none(),
        new Configuration().set(RestartStrategyOptions.RESTART_STRATEGY, "none"),
        beforeStart);
  }

  private TestJob(
      JobSettings settings,
      int parallelism,
      SavepointRestoreSettings from,
      Configuration config,
      Runnable beforeStart)
      throws Exception {
    kafka = settings.kafka();
    NeuroSaJob.prepareTopics(settings);
    var env = new StreamExecutionEnvironment(config).setParallelism(parallelism);
    NeuroSaJob.build(env, settings);
    graph = env.getStreamGraph().getJobGraph();
    graph.setSavepointRestoreSettings(from);
    beforeStart.run();
    cluster().submitJob(graph).get();
    client = PipelineClient.connect(kafka);
  }

  private static MiniCluster cluster() {
    return servers.flink.getMiniCluster();
  }

  Result solve(Request request) throws Exception {
    long offset = client.submit(request);
    try (var results = client.results(request.id());
        var rejections = client.rejections()) {
      return await(
          () -> {
            assertThat(rejections.poll(Duration.ZERO)).noneMatch(r -> r.value().offset() == offset);
            return results.poll(POLL).stream().map(Received::value).findFirst();
          });
    }
  }

  Result result(String id) throws Exception {
    return first(client.results(id), result -> true);
  }

  Rejection rejection(long offset) throws Exception {
    return first(client.rejections(), rejection -> rejection.offset() == offset);
  }

  /** Waits for a record, and closes the reader. */
  <T> T first(TopicReader<T> reader, Predicate<T> wanted) throws Exception {
    return first(reader, this::check, received -> wanted.test(received.value()));
  }

  /** Does the same for any job. Between polls, {@code healthy} throws if that has failed. */
  static <T> T first(TopicReader<T> reader, Runnable healthy, Predicate<Received<T>> wanted)
      throws Exception {
    try (reader) {
      return await(
          () -> reader.poll(POLL).stream().filter(wanted).map(Received::value).findFirst(),
          healthy);
    }
  }

  /** Returns what a reader's topic holds by now, and closes the reader. */
  static <T> List<T> all(TopicReader<T> reader) {
    try (reader) {
      var values = new ArrayList<T>();
      reader.scan(received -> values.add(received.value()));
      return values;
    }
  }

  <T> T await(Callable<Optional<T>> attempt) throws Exception {
    return await(attempt, this::check);
  }

  private static <T> T await(Callable<Optional<T>> attempt, Runnable healthy) throws Exception {
    for (long end = System.nanoTime() + PATIENCE.toNanos(); System.nanoTime() < end; ) {
      Optional<T> value = attempt.call();
      if (value.isPresent()) {
        return value.get();
      }
      healthy.run();
      Thread.sleep(5);
    }
    throw new AssertionError("nothing came within " + PATIENCE);
  }

  /** Fails if the job has ended. */
  void check() {
    if (cluster().getJobStatus(graph.getJobID()).join().isTerminalState()) {
      var failure = cluster().requestJobResult(graph.getJobID()).join().getSerializedThrowable();
      throw new AssertionError("the job has ended", failure.orElse(null));
    }
  }

  /** Waits until the arbiter, and so every PE, has let go of all runs. */
  void awaitIdle() throws Exception {
    await(() -> metric("openRuns").filter(open -> open.intValue() == 0));
  }

  Optional<Number> metric(String name) {
    return servers
        .metrics
        .findMetric(graph.getJobID(), "(arbiter|planner).*neurosa." + name + "$")
        .map(gauge -> (Number) ((Gauge<?>) gauge).getValue());
  }

  long send(String request) throws Exception {
    return send(new ProducerRecord<>(kafka.topic(Topic.REQUESTS), request.getBytes(UTF_8)));
  }

  /** Sends a record with a plain producer, and returns its offset. */
  long send(ProducerRecord<byte[], byte[]> record) throws Exception {
    var bytes = new ByteArraySerializer();
    try (var producer = new KafkaProducer<>(kafka.properties(), bytes, bytes)) {
      return producer.send(record).get().offset();
    }
  }

  /** Removes the requests before an offset, as retention would. */
  static void removeRequestsBefore(JobSettings settings, long offset) throws Exception {
    var partition = new TopicPartition(settings.kafka().topic(Topic.REQUESTS), 0);
    try (var admin = Admin.create(settings.kafka().properties())) {
      admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(offset))).all().get();
    }
  }

  /** Reads a topic with a plain consumer. */
  List<ConsumerRecord<byte[], byte[]>> raw(Topic topic) {
    var bytes = new ByteArrayDeserializer();
    var properties = kafka.properties();
    properties.put("isolation.level", "read_committed");
    properties.put("fetch.max.wait.ms", "20");
    try (var consumer = new KafkaConsumer<>(properties, bytes, bytes)) {
      var partition = new TopicPartition(kafka.topic(topic), 0);
      consumer.assign(List.of(partition));
      consumer.seekToBeginning(List.of(partition));
      long end = consumer.endOffsets(List.of(partition)).get(partition);
      var records = new ArrayList<ConsumerRecord<byte[], byte[]>>();
      while (consumer.position(partition) < end) {
        consumer.poll(POLL).forEach(records::add);
      }
      return records;
    }
  }

  /** Writes a savepoint under {@code directory}, and returns its folder. The job goes on. */
  Path savepoint(Path directory) throws Exception {
    String target = directory.toUri().toString();
    String folder =
        cluster()
            .triggerSavepoint(graph.getJobID(), target, false, SavepointFormatType.CANONICAL)
            .get();
    return Path.of(new org.apache.flink.core.fs.Path(folder).toUri());
  }

  /** Stops the job as {@code flink stop} does, and returns the savepoint's address. */
  String stop(Path directory, boolean drain) throws Exception {
    String target = directory.toUri().toString();
    return cluster()
        .stopWithSavepoint(graph.getJobID(), target, drain, SavepointFormatType.CANONICAL)
        .get();
  }

  @Override
  public void close() throws Exception {
    client.close();
    if (!cluster().getJobStatus(graph.getJobID()).get().isTerminalState()) {
      cluster().cancelJob(graph.getJobID()).get();
      cluster().requestJobResult(graph.getJobID()).get();
    }
  }
}
