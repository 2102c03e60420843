package org.neurosa.jobs.loop;

import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.state.StateReader;
import org.neurosa.engine.state.StateWriter;

/** What a PE receives. */
public sealed interface ToPe {
  PeKey key();

  byte[] toBytes();

  static ToPe fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    return in.getBoolean()
        ? new Planned(PeKey.fromBytes(in.getBytes()), in.getLong(), in.getBytes())
        : new Granted(in.getInt(), Grant.fromBytes(in.getBytes()));
  }

  /**
   * A PE's plan. It travels as bytes, so that the PE unpacks it where it can survive a full heap.
   *
   * @param heapBytes what the PE will need at least
   */
  record Planned(PeKey key, long heapBytes, byte[] plan) implements ToPe {
    @Override
    public byte[] toBytes() {
      var out = StateWriter.versioned().putBoolean(true).putBytes(key.toBytes());
      return out.putLong(heapBytes).putBytes(plan).toBytes();
    }
  }

  /** A grant from the spikes topic. */
  record Granted(int pes, Grant grant) implements ToPe {
    public static ToPe of(Spikes spikes) {
      return new Granted(spikes.pes(), spikes.grant());
    }

    @Override
    public PeKey key() {
      return new PeKey(grant.token(), grant.pe(), pes);
    }

    @Override
    public byte[] toBytes() {
      var out = StateWriter.versioned().putBoolean(false);
      return out.putInt(pes).putBytes(grant.toBytes()).toBytes();
    }
  }
}
