package org.neurosa.jobs;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.util.TimeUtils;
import org.neurosa.InvalidInputException;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.engine.spelling.Names;
import org.neurosa.schemas.RecordEncoding;

/** The job jar's command line. Sizes and durations are written as in Flink's configuration. */
final class JobArguments {
  static final String USAGE =
      """
      Usage: flink run neurosa-job.jar [OPTION]...
        --bootstrap-server HOST:PORT    default localhost:9092
        --topic-prefix NAME             default neurosa
        --kafka-config FILE             client properties; ${env:NAME} is an environment variable
        --no-create-topics              only check the topics
        --pes N                         for a request that names none; default 2
        --run-bytes SIZE                the heap that one run may need; default 2gb
        --heap-bytes SIZE               the heap of all TaskManagers; default: that of one
        --record-bytes SIZE             the largest record to write, up to 64mb; default 1mb
        --encoding json|avro|registry   of what the job writes; default json
        --schema-registry URL           for --encoding registry
        --group-id NAME                 default: the topic prefix
        --transactional-id-prefix NAME  default: the topic prefix
        --checkpoint-interval TIME      default 5s
        --parts-timeout TIME            how long to wait for a request's next part; default 1min
      Example: flink run -d -p 2 neurosa-job.jar --bootstrap-server kafka:9092 --pes 2""";

  private static final String NO_CREATE_TOPICS = "--no-create-topics";
  private static final Map<String, BiFunction<JobSettings, String, JobSettings>> OPTIONS =
      Map.of(
          NO_CREATE_TOPICS,
          (s, value) -> s.withCreateTopics(false),
          "--pes",
          (s, value) -> s.withDefaultPes(Integer.parseInt(value)),
          "--run-bytes",
          (s, value) -> s.withRunBytes(MemorySize.parseBytes(value)),
          "--heap-bytes",
          (s, value) -> s.withHeapBytes(MemorySize.parseBytes(value)),
          "--record-bytes",
          (s, value) -> s.withRecordBytes(Math.toIntExact(MemorySize.parseBytes(value))),
          "--group-id",
          JobSettings::withGroupId,
          "--transactional-id-prefix",
          JobSettings::withTransactionalIdPrefix,
          "--checkpoint-interval",
          (s, value) -> s.withCheckpointInterval(TimeUtils.parseDuration(value)),
          "--parts-timeout",
          (s, value) -> s.withPartsTimeout(TimeUtils.parseDuration(value)));

  private JobArguments() {}

  static JobSettings parse(String... arguments) {
    Map<String, String> given = split(arguments);
    String server = given.getOrDefault("--bootstrap-server", KafkaSettings.DEFAULT_SERVER);
    String prefix = given.getOrDefault("--topic-prefix", KafkaSettings.DEFAULT_PREFIX);
    KafkaSettings kafka = KafkaSettings.of(server).withTopicPrefix(prefix);
    String file = given.get("--kafka-config");
    kafka = file == null ? kafka : kafka.withConfigFile(Path.of(file));
    RecordEncoding encoding =
        Names.parse(
            RecordEncoding.class,
            "--encoding",
            given.getOrDefault("--encoding", "json"),
            InvalidInputException::new);
    var settings =
        JobSettings.of(kafka.withEncoding(encoding, given.remove("--schema-registry")))
            .withEncoding(encoding);
    given
        .keySet()
        .removeAll(List.of("--bootstrap-server", "--topic-prefix", "--kafka-config", "--encoding"));
    for (Map.Entry<String, String> option : given.entrySet()) {
      var change = OPTIONS.get(option.getKey());
      if (change == null) {
        throw new InvalidInputException("unknown option " + option.getKey() + ".\n" + USAGE);
      }
      try {
        settings = change.apply(settings, option.getValue());
      } catch (IllegalArgumentException | ArithmeticException e) {
        throw new InvalidInputException(
            "%s cannot be '%s': %s\n%s"
                .formatted(option.getKey(), option.getValue(), e.getMessage(), USAGE));
      }
    }
    return settings;
  }

  private static Map<String, String> split(String... arguments) {
    var given = new LinkedHashMap<String, String>();
    for (var left = new ArrayDeque<>(List.of(arguments)); !left.isEmpty(); ) {
      String[] pair = left.remove().split("=", 2);
      if (pair[0].equals(NO_CREATE_TOPICS)) {
        given.put(pair[0], "");
      } else if (pair.length == 1 && left.isEmpty()) {
        throw new InvalidInputException(pair[0] + " is unknown or needs a value.\n" + USAGE);
      } else {
        given.put(pair[0], pair.length == 2 ? pair[1] : left.remove());
      }
    }
    return given;
  }
}
