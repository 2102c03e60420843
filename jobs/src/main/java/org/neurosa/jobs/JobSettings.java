package org.neurosa.jobs;

import java.io.Serializable;
import java.time.Duration;
import java.util.function.Consumer;
import org.neurosa.InvalidInputException;
import org.neurosa.SizeLimits;
import org.neurosa.connectors.KafkaSettings;
import org.neurosa.connectors.Topic;
import org.neurosa.jobs.loop.RequestSettings;
import org.neurosa.schemas.RecordEncoding;

/** How a job runs. It is immutable: each {@code with} method returns a changed copy. */
public final class JobSettings implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long DEFAULT_RUN_BYTES = 2L << 30;
  private static final int MIN_RECORD_BYTES = 64 << 10;

  private final KafkaSettings kafka;
  private int defaultPes = 2;
  private long runBytes;
  private long heapBytes;
  private int recordBytes = Topic.DEFAULT_RECORD_BYTES;
  private RecordEncoding encoding = RecordEncoding.JSON;
  private String groupId;
  private String transactionalIdPrefix;
  private Duration checkpointInterval = Duration.ofSeconds(5);
  private Duration partsTimeout = Duration.ofMinutes(1);
  private boolean createTopics = true;

  private JobSettings(KafkaSettings kafka) {
    this.kafka = kafka;
    // Two pipelines on one cluster differ in their prefix, and so do not fence each other.
    groupId = kafka.topicPrefix();
    transactionalIdPrefix = kafka.topicPrefix();
  }

  /** Returns the defaults for a pipeline on these topics. */
  public static JobSettings of(KafkaSettings kafka) {
    return new JobSettings(kafka);
  }

  /** Sets the number of PEs of a request that names none; by default 2. */
  public JobSettings withDefaultPes(int count) {
    require(count > 0 && count <= SizeLimits.PES, "pes must be 1 to " + SizeLimits.PES, count);
    return with(s -> s.defaultPes = count);
  }

  /** Sets the heap that one run may need over all its PEs and the arbiter; by default 2 GB. */
  public JobSettings withRunBytes(long bytes) {
    require(bytes > 0, "the budget of a run must be above 0 bytes", bytes);
    return with(s -> s.runBytes = bytes);
  }

  /**
   * Sets the heap that all runs share, summed over the TaskManagers. By default it is that of the
   * JVM that reads the requests, or what a run that is as large as {@link #withRunBytes} allows
   * needs.
   */
  public JobSettings withHeapBytes(long bytes) {
    require(bytes > 0, "the heap must be above 0 bytes", bytes);
    return with(s -> s.heapBytes = bytes);
  }

  /**
   * Sets the largest record that the job writes; by default a broker's default of 1 MB, and at most
   * 64 MB.
   */
  public JobSettings withRecordBytes(int bytes) {
    require(bytes >= MIN_RECORD_BYTES, "the limit of a record must be 65536 bytes or more", bytes);
    return with(s -> s.recordBytes = Math.min(bytes, Topic.MAX_RECORD_BYTES));
  }

  /** Sets the encoding of snapshots, results and rejections; by default JSON. */
  public JobSettings withEncoding(RecordEncoding value) {
    require(
        value != RecordEncoding.REGISTRY || kafka.hasSchemaRegistry(),
        "the encoding registry needs the address of one",
        "missing");
    return with(s -> s.encoding = value);
  }

  /** Sets the consumer group that shows the job's lag; by default the topic prefix. */
  public JobSettings withGroupId(String value) {
    require(!value.isBlank(), "the group id must have a name", "empty");
    return with(s -> s.groupId = value);
  }

  /** Sets how the job's transactional id starts; by default with the topic prefix. */
  public JobSettings withTransactionalIdPrefix(String value) {
    require(!value.isBlank(), "the transactional-id prefix must have a name", "empty");
    return with(s -> s.transactionalIdPrefix = value);
  }

  /** Sets how much work a crash can cost; by default 5 s. Results do not wait for a checkpoint. */
  public JobSettings withCheckpointInterval(Duration value) {
    require(
        value.toMillis() >= 10,
        "the checkpoint interval must be 10 ms or more",
        value.toMillis() + " ms");
    return with(s -> s.checkpointInterval = value);
  }

  /** Sets how long the job waits for the next part of a request; by default a minute. */
  public JobSettings withPartsTimeout(Duration value) {
    require(
        value.toMillis() > 0, "the timeout for parts must be above 0", value.toMillis() + " ms");
    return with(s -> s.partsTimeout = value);
  }

  /** Sets whether {@link NeuroSaJob#prepareTopics} creates missing topics; by default it does. */
  public JobSettings withCreateTopics(boolean value) {
    return with(s -> s.createTopics = value);
  }

  public KafkaSettings kafka() {
    return kafka;
  }

  public int defaultPes() {
    return defaultPes;
  }

  public long runBytes() {
    return runBytes > 0 ? runBytes : DEFAULT_RUN_BYTES;
  }

  public int recordBytes() {
    return recordBytes;
  }

  public RecordEncoding encoding() {
    return encoding;
  }

  public String groupId() {
    return groupId;
  }

  public String transactionalIdPrefix() {
    return transactionalIdPrefix;
  }

  public Duration checkpointInterval() {
    return checkpointInterval;
  }

  public Duration partsTimeout() {
    return partsTimeout;
  }

  public boolean createTopics() {
    return createTopics;
  }

  /** Returns the part of these settings that decides on requests. */
  public RequestSettings forRequests() {
    return new RequestSettings(
        defaultPes, runBytes(), runBytes > 0, heapBytes, recordBytes, encoding, partsTimeout);
  }

  private JobSettings with(Consumer<JobSettings> change) {
    var copy = new JobSettings(kafka);
    copy.defaultPes = defaultPes;
    copy.runBytes = runBytes;
    copy.heapBytes = heapBytes;
    copy.recordBytes = recordBytes;
    copy.encoding = encoding;
    copy.groupId = groupId;
    copy.transactionalIdPrefix = transactionalIdPrefix;
    copy.checkpointInterval = checkpointInterval;
    copy.partsTimeout = partsTimeout;
    copy.createTopics = createTopics;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean holds, String rule, Object value) {
    if (!holds) {
      throw new InvalidInputException(rule + ", but it is " + value + ".");
    }
  }
}
