package org.neurosa.jobs.loop;

import org.neurosa.connectors.records.Feedback;
import org.neurosa.connectors.records.Spikes;
import org.neurosa.engine.mapping.Grant;
import org.neurosa.engine.storage.StateReader;
import org.neurosa.engine.storage.StateWriter;

/** What a PE receives. */
public sealed interface ToPe {
  PeKey key();

  byte[] toBytes();

  static ToPe of(Feedback record) {
    return record instanceof Spikes spikes
        ? new Granted(spikes.pes(), spikes.grant())
        : new Ordered((Feedback.Ordered) record);
  }

  static ToPe fromBytes(byte[] bytes) {
    var in = StateReader.versioned(bytes);
    if (!in.getBoolean()) {
      if (in.version() > 2 && in.getBoolean()) {
        return new Ordered((Feedback.Ordered) Feedback.decode(in.getBytes()));
      }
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

  /** An order of a standing run. */
  record Ordered(Feedback.Ordered record) implements ToPe {
    @Override
    public PeKey key() {
      return new PeKey(record.order().token(), record.order().pe(), record.pes());
    }

    @Override
    public byte[] toBytes() {
      return StateWriter.versioned()
          .putBoolean(false)
          .putBoolean(true)
          .putBytes(record.encode())
          .toBytes();
    }
  }

  /** A grant from the spikes topic. */
  record Granted(int pes, Grant grant) implements ToPe {

    @Override
    public PeKey key() {
      return new PeKey(grant.token(), grant.pe(), pes);
    }

    @Override
    public byte[] toBytes() {
      var out = StateWriter.versioned().putBoolean(false).putBoolean(false);
      return out.putInt(pes).putBytes(grant.toBytes()).toBytes();
    }
  }
}
