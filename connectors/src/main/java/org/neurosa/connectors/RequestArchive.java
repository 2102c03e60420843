package org.neurosa.connectors;

import java.util.function.Consumer;
import org.neurosa.connectors.records.Part;

/** Reads records of the requests topic again, so that the job need not keep them in its heap. */
public interface RequestArchive {
  /**
   * Hands over the records from one offset through another, as far as retention has kept them.
   *
   * @throws PipelineException if Kafka fails
   */
  void read(long from, long through, Consumer<Part> each);

  static RequestArchive of(KafkaSettings kafka) {
    return (from, through, each) -> {
      try (var reader = new TopicReader<>(kafka, Topic.REQUESTS, Part::of)) {
        reader.seek(from);
        reader.scanThrough(
            through,
            received -> {
              if (received.offset() >= from && received.offset() <= through) {
                each.accept(received.value());
              }
            });
      }
    };
  }
}
