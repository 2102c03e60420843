package org.neurosa.connectors.records;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/**
 * The record of the requests topic that an answer belongs to. The timestamp tells it from a record
 * at the same offset of a topic that was deleted and made again.
 */
public record Origin(long offset, long timestamp) {
  public StateWriter write(StateWriter out) {
    return out.putLong(offset).putLong(timestamp);
  }

  public static Origin read(StateReader in) {
    return new Origin(in.getLong(), in.getLong());
  }
}
