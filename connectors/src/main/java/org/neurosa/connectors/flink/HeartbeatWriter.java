package org.neurosa.connectors.flink;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Outgoing;
import org.neurosa.connectors.PipelineException;
import org.neurosa.connectors.Topic;
import org.neurosa.connectors.records.Heartbeat;
import org.neurosa.schemas.RecordEncoding;
import org.slf4j.LoggerFactory;

/** Writes the heartbeats on a thread of its own, so that a busy operator does not look dead. */
public final class HeartbeatWriter implements AutoCloseable {
  private static final long PERIOD_MILLIS = 500;
  private static final long CLOSE_MILLIS = 5000;

  private final KafkaSettings kafka;
  private final RecordEncoding encoding;
  private final Supplier<Optional<Heartbeat>> next;
  private final KafkaProducer<byte[], byte[]> producer;
  private final Thread thread = new Thread(this::beat, "neurosa-heartbeats");

  private HeartbeatWriter(
      KafkaSettings kafka, RecordEncoding encoding, Supplier<Optional<Heartbeat>> next) {
    this.kafka = kafka;
    this.encoding = encoding;
    this.next = next;
    var bytes = new ByteArraySerializer();
    producer =
        new KafkaProducer<>(kafka.producerProperties(Topic.DEFAULT_RECORD_BYTES), bytes, bytes);
  }

  /**
   * Starts writing.
   *
   * @param next is asked twice a second, on another thread; it is empty while the job is unwell
   */
  public static HeartbeatWriter start(
      KafkaSettings kafka, RecordEncoding encoding, Supplier<Optional<Heartbeat>> next) {
    var writer = new HeartbeatWriter(kafka, encoding, next);
    writer.thread.setDaemon(true);
    writer.thread.start();
    return writer;
  }

  private void beat() {
    try {
      while (true) {
        Optional<Heartbeat> heartbeat = next.get();
        if (heartbeat.isPresent()) {
          send(heartbeat.get());
        }
        Thread.sleep(PERIOD_MILLIS);
      }
    } catch (InterruptedException | InterruptException | PipelineException closed) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits for the broker, so that heartbeats do not pile up during an outage. */
  private void send(Heartbeat heartbeat) throws InterruptedException {
    try {
      producer
          .send(
              new Outgoing(Topic.HEARTBEATS, new byte[0], heartbeat.encode(encoding))
                  .toRecord(kafka))
          .get();
    } catch (InterruptException closed) {
      throw closed;
    } catch (ExecutionException | KafkaException e) {
      LoggerFactory.getLogger(HeartbeatWriter.class).warn("A heartbeat was not written.", e);
    }
  }

  @Override
  public void close() {
    thread.interrupt();
    try {
      // Flink closes the job's class loader next, which the thread may still need.
      thread.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      producer.close(Duration.ZERO);
    }
  }
}
