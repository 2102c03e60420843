package org.neurosa.connectors;

import java.util.HashMap;
import java.util.Map;
import org.neurosa.connectors.records.RunRevision;

/**
 * Makes sure that each answer of a standing run follows the last that was committed. The arbiter
 * may have read the tables before a cut-off predecessor was fenced, and then has to start again.
 */
public final class Sequences {
  private final Map<String, Long> last = new HashMap<>();

  /** Takes the revisions that were read after the predecessor was fenced. */
  public Sequences(Map<String, RunRevision> latest) {
    latest.forEach((id, revision) -> last.put(id, revision.sequence()));
  }

  public void advance(RunRevision next) {
    if (next.sequence() != last.merge(next.id(), 1L, Long::sum)) {
      throw new IllegalStateException(
          "An earlier attempt of the job published an answer while this one started, so it starts again.");
    }
  }
}
