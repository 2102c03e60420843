package org.neurosa.connectors;

import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** What the job writes exactly once, and in order. */
public sealed interface Transactional permits Answer, Publication {
  static byte[] toBytes(Transactional item) {
    var out = StateWriter.versioned().putBoolean(item instanceof Answer);
    return (item instanceof Answer answer
            ? out.putBytes(answer.toBytes())
            : ((Publication) item).write(out))
        .toBytes();
  }

  static Transactional fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return in.getBoolean() ? Answer.fromBytes(in.getBytes()) : Publication.read(in);
  }
}
