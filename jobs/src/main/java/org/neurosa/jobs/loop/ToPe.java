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
    String kind = in.version() > 2 ? in.getString() : in.getBoolean() ? "plan" : "grant";
    return switch (kind) {
      case "grant" -> new Granted(in.getInt(), Grant.fromBytes(in.getBytes()));
      case "order" -> new Ordered((Feedback.Ordered) Feedback.decode(in.getBytes()));
      case "piece" -> new Piece(PeKey.fromBytes(in.getBytes()), in.getBytes());
      case "withdrawn" -> new Withdrawn(PeKey.fromBytes(in.getBytes()));
      case "plan" -> Planned.read(in);
      default -> throw new IllegalStateException("Unknown message for a PE: " + kind);
    };
  }

  private static StateWriter start(String kind) {
    return StateWriter.versioned().putString(kind);
  }

  /**
   * A PE's plan, or what its pieces have left of it. It travels as bytes, so that the PE unpacks it
   * where it can survive a failure.
   */
  record Planned(PeKey key, byte[] plan) implements ToPe {
    @Override
    public byte[] toBytes() {
      return start("plan").putBytes(key.toBytes()).putBytes(plan).toBytes();
    }

    static Planned read(StateReader in) {
      PeKey key = PeKey.fromBytes(in.getBytes());
      if (in.version() == 1) {
        // Version 1 has an estimate of the PE's memory here.
        in.getLong();
      }
      return new Planned(key, in.getBytes());
    }
  }

  /** The next bytes of a plan that is yet to come. */
  record Piece(PeKey key, byte[] bytes) implements ToPe {
    @Override
    public byte[] toBytes() {
      return start("piece").putBytes(key.toBytes()).putBytes(bytes).toBytes();
    }
  }

  /** Says that no plan follows the pieces so far. */
  record Withdrawn(PeKey key) implements ToPe {
    @Override
    public byte[] toBytes() {
      return start("withdrawn").putBytes(key.toBytes()).toBytes();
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
      return start("order").putBytes(record.encode()).toBytes();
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
      return start("grant").putInt(pes).putBytes(grant.toBytes()).toBytes();
    }
  }
}
