package org.neurosa.infra;

import static java.util.Map.entry;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.apache.kafka.server.common.MetadataVersion;
import org.neurosa.connectors.Topic;

/**
 * A real Kafka broker, which is its own KRaft controller, on the loopback interface. Started again
 * on the same directory, it has the same topics and records.
 */
public final class EmbeddedKafka implements AutoCloseable {

  private static final int NODE = 1;

  private static final Map<String, Object> SINGLE_NODE =
      Map.ofEntries(
          entry("process.roles", "broker,controller"),
          entry("node.id", NODE),
          entry("controller.listener.names", "CONTROLLER"),
          entry("inter.broker.listener.name", "CLIENT"),
          entry("listener.security.protocol.map", "CLIENT:PLAINTEXT,CONTROLLER:PLAINTEXT"),
          entry("auto.create.topics.enable", false),
          entry("offsets.topic.replication.factor", 1),
          entry("offsets.topic.num.partitions", 1),
          entry("transaction.state.log.replication.factor", 1),
          entry("transaction.state.log.min.isr", 1),
          entry("transaction.state.log.num.partitions", 1),
          // A standing run's transactions follow each other at once, and find the last one still
          // closing.
          entry("add.partitions.to.txn.retry.backoff.ms", 2),
          entry("message.max.bytes", Topic.MAX_RECORD_BYTES),
          entry("socket.request.max.bytes", Topic.MAX_RECORD_BYTES + (1 << 20)),
          entry("group.initial.rebalance.delay.ms", 0),
          // There is no other broker to hand partitions to.
          entry("controlled.shutdown.enable", false),
          // A restarted broker waits for its former session to end, and then for one heartbeat.
          entry("broker.session.timeout.ms", 4000),
          entry("broker.heartbeat.interval.ms", 500),
          entry("log.retention.check.interval.ms", 30_000),
          // A thread waits out each flush, and fetches must not queue behind those.
          entry("num.io.threads", 8),
          // The cores and the heap belong to the annealer.
          entry("metadata.max.idle.interval.ms", 0),
          entry("metric.reporters", ""),
          entry("num.network.threads", 1),
          entry("background.threads", 2),
          entry("group.coordinator.threads", 1),
          entry("log.cleaner.dedupe.buffer.size", 4 << 20));

  private final KafkaRaftServer server;
  private final int port;

  private EmbeddedKafka(KafkaRaftServer server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Starts a broker on a free port, and returns once it takes requests. */
  public static EmbeddedKafka start(Path directory) {
    return start(directory, 0, Map.of());
  }

  /**
   * Starts a broker, and returns once it takes requests.
   *
   * @param port the clients' port, or 0 for a free one
   * @param overrides broker properties. The listeners are named CLIENT and CONTROLLER.
   */
  public static EmbeddedKafka start(Path directory, int port, Map<String, String> overrides) {
    int clientPort = port == 0 ? Ports.free() : port;
    String controller = Ports.LOOPBACK + ":" + Ports.free();
    String logs = directory.toAbsolutePath().toString();
    var properties = new Properties();
    SINGLE_NODE.forEach((key, value) -> properties.put(key, value.toString()));
    properties.put("log.dirs", logs);
    properties.put("controller.quorum.voters", NODE + "@" + controller);
    properties.put(
        "listeners",
        "CLIENT://" + Ports.LOOPBACK + ":" + clientPort + ",CONTROLLER://" + controller);
    properties.putAll(overrides);
    if (!Files.exists(directory.resolve("meta.properties"))) {
      format(logs);
    }
    var server = new KafkaRaftServer(new KafkaConfig(properties, false), Time.SYSTEM);
    var kafka = new EmbeddedKafka(server, clientPort);
    try {
      server.startup();
    } catch (RuntimeException e) {
      kafka.close();
      throw new IllegalStateException("the Kafka broker did not start in " + logs, e);
    }
    return kafka;
  }

  public int port() {
    return port;
  }

  /** Returns the value of {@code bootstrap.servers} for its clients. */
  public String bootstrapServers() {
    return Ports.LOOPBACK + ":" + port;
  }

  /** Stops the broker, and leaves its directory in place. */
  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }

  private static void format(String logs) {
    var silent = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
    try {
      new Formatter()
          .setPrintStream(silent)
          .setNodeId(NODE)
          .setClusterId(Uuid.randomUuid().toString())
          .setDirectories(List.of(logs))
          .setMetadataLogDirectory(logs)
          .setControllerListenerName("CONTROLLER")
          .setReleaseVersion(MetadataVersion.LATEST_PRODUCTION)
          .run();
    } catch (Exception e) {
      throw new IllegalStateException("Kafka cannot keep its records in " + logs, e);
    }
  }
}
