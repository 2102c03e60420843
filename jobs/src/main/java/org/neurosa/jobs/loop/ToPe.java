package org.neurosa.jobs.loop;

import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** What a PE receives. */
public sealed interface ToPe {
  PeKey key();

  byte[] toBytes();

  static ToPe fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    if (!in.getBoolean()) {
      return new Granted(in.getInt(), Grant.fromBytes(in.getBytes()));
    }
    PeKey key = PeKey.fromBytes(in.getBytes());
    if (in.version() == 1) {
      // Version 1 has an estimate of the PE's memory here.
      in.getLong();
    }
    return new Planned(key, in.getBytes());
  }

  /** A PE's plan. It travels as bytes, so that the PE unpacks it where it can survive a failure. */
  record Planned(PeKey key, byte[] plan) implements ToPe {
    @Override
    public byte[] toBytes() {
      var out = StateWriter.versioned().putBoolean(true).putBytes(key.toBytes());
      return out.putBytes(plan).toBytes();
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
