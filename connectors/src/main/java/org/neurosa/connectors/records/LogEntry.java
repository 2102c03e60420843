package org.neurosa.connectors.records;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** What the source of requests hands to the planner. */
public sealed interface LogEntry permits Part, LogEntry.Resumed {
  /** The offset at which a restored source goes on. It comes before any record. */
  record Resumed(long offset) implements LogEntry {}

  static byte[] toBytes(LogEntry entry) {
    var out = StateWriter.versioned().putBoolean(entry instanceof Part);
    return (entry instanceof Part part
            ? out.putBytes(part.toBytes())
            : out.putLong(((Resumed) entry).offset()))
        .toBytes();
  }

  static LogEntry fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return in.getBoolean() ? Part.fromBytes(in.getBytes()) : new Resumed(in.getLong());
  }
}
