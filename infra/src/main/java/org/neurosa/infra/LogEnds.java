package org.neurosa.infra;

import org.neurosa.connectors.PipelineClient;
import org.neurosa.connectors.Topic;

/** The end offsets of the topics whose records a restored job neither reads nor writes again. */
record LogEnds(long requests, long results, long rejected) {
  /** Stands for a log that cannot have been cut back. */
  static final LogEnds WHOLE = new LogEnds(Long.MAX_VALUE, Long.MAX_VALUE, Long.MAX_VALUE);

  static LogEnds of(PipelineClient client) {
    return new LogEnds(
        client.end(Topic.REQUESTS), client.end(Topic.RESULTS), client.end(Topic.REJECTED));
  }

  boolean reaches(LogEnds other) {
    return requests >= other.requests && results >= other.results && rejected >= other.rejected;
  }
}
