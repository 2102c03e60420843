package org.neurosa.connectors;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Makes Kafka's clients, and turns their failures into messages for users. */
final class Clients {
  /** How long a broker may take to answer before it counts as unreachable. */
  static final Duration PATIENCE = Duration.ofSeconds(6);

  private Clients() {}

  /** Makes a consumer of no group, which reads only what is committed if {@code committed}. */
  static KafkaConsumer<byte[], byte[]> consumer(KafkaSettings kafka, boolean committed) {
    Properties properties = kafka.properties();
    properties.putIfAbsent("fetch.max.wait.ms", "100");
    properties.put("isolation.level", committed ? "read_committed" : "read_uncommitted");
    properties.put("auto.offset.reset", "earliest");
    properties.put("enable.auto.commit", "false");
    properties.put("allow.auto.create.topics", "false");
    return call(
        kafka,
        () ->
            new KafkaConsumer<>(
                properties, new ByteArrayDeserializer(), new ByteArrayDeserializer()));
  }

  /** Closes a consumer at once, even on an interrupted thread: it has nothing to commit. */
  static void close(KafkaConsumer<?, ?> consumer) {
    boolean interrupted = Thread.interrupted();
    consumer.close(CloseOptions.timeout(Duration.ZERO));
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns a topic's partitions, or none if it does not exist. */
  static List<TopicPartition> partitions(KafkaConsumer<?, ?> consumer, String topic) {
    return consumer.partitionsFor(topic, PATIENCE).stream()
        .map(info -> new TopicPartition(topic, info.partition()))
        .toList();
  }

  static PipelineException missing(KafkaSettings kafka, Topic topic) {
    return new PipelineException(
        ("the topic %s does not exist at %s, so no pipeline runs there. Start one with `neurosa"
                + " up`, or check --topic-prefix.")
            .formatted(kafka.topic(topic), kafka.bootstrapServer()));
  }

  static <T> T call(KafkaSettings kafka, Callable<T> action) {
    try {
      return action.call();
    } catch (PipelineException e) {
      throw e;
    } catch (InterruptedException | InterruptException e) {
      Thread.currentThread().interrupt();
      throw new PipelineException("interrupted while waiting for Kafka.");
    } catch (Exception e) {
      throw explain(kafka, e);
    }
  }

  static PipelineException explain(KafkaSettings kafka, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
      cause = cause.getCause();
    }
    String detail = kafka.redact(String.valueOf(cause.getMessage()));
    String place = "Kafka at " + kafka.bootstrapServer() + " ";
    String message;
    if (cause instanceof TimeoutException || detail.contains("No resolvable bootstrap")) {
      return new OutageException(
          place
              + "cannot be reached. Start a pipeline with `neurosa up`, or check --bootstrap-server;"
              + " a broker with TLS or SASL needs --kafka-config.");
    } else if (cause instanceof AuthenticationException) {
      message = "refused the login (" + detail + "). Check the credentials in --kafka-config.";
    } else if (cause instanceof AuthorizationException) {
      message = "denied access (" + detail + "). Ask for the ACLs that `neurosa topics` prints.";
    } else {
      message = "cannot be used: " + detail;
    }
    return cause instanceof RetriableException
        ? new OutageException(place + message)
        : new PipelineException(place + message);
  }
}
