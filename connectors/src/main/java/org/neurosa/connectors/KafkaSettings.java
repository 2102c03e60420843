package org.neurosa.connectors;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.neurosa.InvalidInputException;
import org.neurosa.schemas.RecordEncoding;

/** Where a pipeline's topics are, and how to reach them. It is immutable, and prints no secret. */
public final class KafkaSettings implements Serializable {
  public static final String DEFAULT_SERVER = "localhost:9092";
  public static final String DEFAULT_PREFIX = "neurosa";

  private static final long serialVersionUID = 1;
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{env:([^}]*)}");
  private static final Pattern SECRET_KEY =
      Pattern.compile("password|secret|jaas|\\.key$|user\\.info");

  /**
   * What a file that other programs share may hold, and our clients must not obey. They would join
   * or fence those programs, need their classes, lose or reorder records, or hold up every round.
   */
  private static final Pattern NOT_SHARED =
      Pattern.compile(
          String.join(
              "|",
              "(group|share|transaction|transactional|partitioner|partition\\.assignment)\\..*",
              "(key|value)\\.(de)?serializer.*|interceptor\\.classes|bootstrap\\.controllers",
              "schema\\.registry\\..*|basic\\.auth\\..*",
              "acks|retries|enable\\.idempotence|max\\.in\\.flight\\..*",
              "isolation\\.level|auto\\.offset\\.reset|enable\\.auto\\.commit",
              "(max\\.block|delivery\\.timeout|default\\.api\\.timeout)\\.ms",
              "linger\\.ms|batch\\.size|fetch\\.min\\.bytes"));

  private final String bootstrapServer;
  private final String topicPrefix;
  private final Map<String, String> client;

  /** The address of the schema registry, or the empty string. */
  private final String registry;

  private final boolean awaitsRegistry;

  /** They travel in the job's graph, so that its operators need no registry to write. */
  private Map<String, Integer> schemaIds = Map.of();

  private transient @Nullable Wire wire;

  private KafkaSettings(
      String bootstrapServer,
      String topicPrefix,
      Map<String, String> client,
      String registry,
      boolean awaitsRegistry) {
    this.registry = registry;
    this.awaitsRegistry = awaitsRegistry;
    this.bootstrapServer = bootstrapServer;
    this.topicPrefix = topicPrefix;
    this.client = Map.copyOf(client);
  }

  /** Uses the topics {@code neurosa.*} on {@code HOST:PORT}, or on several, joined by commas. */
  public static KafkaSettings of(String bootstrapServer) {
    for (String server : bootstrapServer.split(",", -1)) {
      if (!server.strip().matches("\\S+:[0-9]{1,5}")) {
        throw new InvalidInputException(
            "the bootstrap server '%s' is not HOST:PORT, such as %s."
                .formatted(bootstrapServer, DEFAULT_SERVER));
      }
    }
    return new KafkaSettings(bootstrapServer, DEFAULT_PREFIX, Map.of(), "", false);
  }

  /** Names the topics {@code PREFIX.requests} and so on. A prefix may end in its own separator. */
  public KafkaSettings withTopicPrefix(String prefix) {
    if (!prefix.matches("[A-Za-z0-9._-]{1,200}")) {
      throw new InvalidInputException(
          "the topic prefix '%s' must be 1 to 200 letters, digits, dots, hyphens or underscores."
              .formatted(prefix));
    }
    return new KafkaSettings(bootstrapServer, prefix, client, registry, awaitsRegistry);
  }

  /** Adds Kafka client properties, such as those for TLS and SASL. */
  public KafkaSettings withProperties(Map<String, String> properties) {
    var all = new HashMap<>(client);
    all.putAll(properties);
    return new KafkaSettings(bootstrapServer, topicPrefix, all, registry, awaitsRegistry);
  }

  /** Adds the client properties in a file, where {@code ${env:NAME}} is an environment variable. */
  public KafkaSettings withConfigFile(Path file) {
    return withConfigFile(file, System.getenv());
  }

  KafkaSettings withConfigFile(Path file, Map<String, String> environment) {
    var loaded = new Properties();
    try {
      loaded.load(
          new StringReader(new String(Files.readAllBytes(file), UTF_8).replace("\uFEFF", "")));
    } catch (IOException | IllegalArgumentException e) {
      throw new InvalidInputException(
          file
              + ": cannot be read. Give a file of Kafka client properties, one NAME=VALUE a line.");
    }
    var properties = new HashMap<String, String>();
    for (String key : loaded.stringPropertyNames()) {
      Matcher variables = VARIABLE.matcher(loaded.getProperty(key).strip());
      properties.put(key, variables.replaceAll(v -> lookUp(v.group(1), environment, file)));
    }
    return withProperties(properties);
  }

  private static String lookUp(String name, Map<String, String> environment, Path file) {
    String value = environment.get(name);
    if (value == null) {
      throw new InvalidInputException(
          file + ": the environment variable " + name + " is not set. Export it first.");
    }
    return Matcher.quoteReplacement(value);
  }

  /**
   * Writes every record in Confluent's format, and reads such records. The client properties hold
   * the login and the TLS stores, under Confluent's names.
   */
  public KafkaSettings withSchemaRegistry(String url) {
    if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\w./~-]*)?")) {
      throw new InvalidInputException(
          "--schema-registry must be one address, such as http://localhost:8081. A login belongs in --kafka-config, as "
              + SchemaRegistry.USER_INFO
              + "=USER:PASSWORD.");
    }
    return new KafkaSettings(
        bootstrapServer, topicPrefix, client, url.replaceAll("/+$", ""), awaitsRegistry);
  }

  /** Follows {@code --encoding}, and {@code --schema-registry} if it was given. */
  public KafkaSettings withEncoding(RecordEncoding encoding, @Nullable String url) {
    if (encoding != RecordEncoding.REGISTRY) {
      if (url != null) {
        throw new InvalidInputException("--schema-registry needs --encoding registry. Add it.");
      }
      return this;
    }
    String address = url != null ? url : client.get(SchemaRegistry.PREFIX + "url");
    if (address == null) {
      throw new InvalidInputException("--encoding registry needs --schema-registry URL. Add it.");
    }
    return withSchemaRegistry(address);
  }

  /**
   * Returns settings for a job: they keep the schemas' ids known by now, and wait out any outage of
   * the registry.
   */
  public KafkaSettings awaitingRegistry() {
    var patient = new KafkaSettings(bootstrapServer, topicPrefix, client, registry, true);
    patient.schemaIds = Map.copyOf(wire().ids());
    return patient;
  }

  public boolean hasSchemaRegistry() {
    return !registry.isEmpty();
  }

  public synchronized Wire wire() {
    if (wire == null) {
      wire =
          new Wire(
              this,
              hasSchemaRegistry() ? new SchemaRegistry(registry, client, awaitsRegistry) : null,
              schemaIds);
    }
    return wire;
  }

  public String bootstrapServer() {
    return bootstrapServer;
  }

  public String topicPrefix() {
    return topicPrefix;
  }

  /** Returns the full name of a topic. */
  public String topic(Topic topic) {
    boolean separated = "._-".indexOf(topicPrefix.charAt(topicPrefix.length() - 1)) >= 0;
    return topicPrefix + (separated ? "" : ".") + topic;
  }

  /** Returns fresh properties for any Kafka client. They hold the secrets: never log them. */
  public Properties properties() {
    var properties = new Properties();
    // Telemetry and JMX cost a client's start more than all else that it does.
    properties.put("enable.metrics.push", "false");
    properties.putAll(client);
    properties.keySet().removeIf(key -> NOT_SHARED.matcher(key.toString()).matches());
    properties.put("bootstrap.servers", bootstrapServer);
    properties.put("metric.reporters", present(client.getOrDefault("metric.reporters", "")));
    return properties;
  }

  /** Keeps those of a list of classes that this program has. */
  private static String present(String classes) {
    ClassLoader loader = KafkaSettings.class.getClassLoader();
    return Arrays.stream(classes.split(",", -1))
        .map(String::strip)
        .filter(name -> loader.getResource(name.replace('.', '/') + ".class") != null)
        .collect(Collectors.joining(","));
  }

  /** Returns {@link #properties} for a producer that sends at once, records up to this size. */
  public Properties producerProperties(int recordBytes) {
    Properties properties = properties();
    properties.put("linger.ms", "0");
    properties.putIfAbsent("retry.backoff.ms", "10");
    properties.put("max.request.size", Integer.toString(recordBytes));
    properties.put("buffer.memory", Long.toString(Math.max(32 << 20, 2L * recordBytes)));
    return properties;
  }

  /** Hides the secrets in a message of Kafka's, which quotes the words that it cannot parse. */
  String redact(String message) {
    var words = new ArrayList<String>();
    client.forEach(
        (key, value) -> {
          if (SECRET_KEY.matcher(key).find()) {
            words.add(value);
            words.addAll(List.of(value.split("[\\s\"';=]+", -1)));
          }
        });
    words.removeIf(
        word -> word.matches("|username|password|required|org\\.apache\\.kafka\\..*Module"));
    String clean = message;
    for (String word : words) {
      clean = clean.replaceAll("(?<!\\w)" + Pattern.quote(word) + "(?!\\w)", "[hidden]");
    }
    return clean;
  }

  @Override
  public String toString() {
    return topic(Topic.REQUESTS) + " at " + bootstrapServer;
  }
}
