package org.neurosa.cli.service;

import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.PipelineClient;
import org.neurosa.schemas.RecordEncoding;
import picocli.CommandLine.Option;

/** The options that say where a pipeline's topics are, as a mixin. */
final class KafkaFlags {
  @Option(
      names = "--bootstrap-server",
      paramLabel = "HOST:PORT",
      description = "The Kafka to use. Default: the one of 'neurosa up', at localhost:9092.")
  private @Nullable String server;

  @Option(names = "--topic-prefix", paramLabel = "PREFIX", description = "Default: neurosa.")
  private String prefix = KafkaSettings.DEFAULT_PREFIX;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "Kafka client properties, for TLS and SASL.")
  private @Nullable Path config;

  @Option(
      names = "--encoding",
      paramLabel = "json|avro|registry",
      description = "Of what the job writes. Default: json. Other commands need it for registry.")
  private RecordEncoding encoding = RecordEncoding.JSON;

  @Option(names = "--schema-registry", paramLabel = "URL", description = "For --encoding registry.")
  private @Nullable String registry;

  RecordEncoding encoding() {
    return encoding;
  }

  boolean namesServer() {
    return server != null;
  }

  boolean namesConfig() {
    return config != null;
  }

  KafkaSettings settings() {
    return settings(Objects.requireNonNullElse(server, KafkaSettings.DEFAULT_SERVER));
  }

  KafkaSettings settings(String bootstrapServer) {
    KafkaSettings settings = KafkaSettings.of(bootstrapServer).withTopicPrefix(prefix);
    settings = config == null ? settings : settings.withConfigFile(config);
    return settings.withEncoding(encoding, registry);
  }

  PipelineClient connect() {
    return PipelineClient.connect(settings());
  }
}
